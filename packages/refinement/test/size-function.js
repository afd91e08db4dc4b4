export default (x) => 0.002 + 0.004 * x;
