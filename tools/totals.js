// Prints the last line of a CI run: node totals.js <vitest's JSON> <checks passed> <checks failed>
import { existsSync, readFileSync } from 'node:fs';

const [path, ...counts] = process.argv.slice(2);
let [passed, failed] = counts.map(Number);
if (existsSync(path)) {
  const { numPassedTests, numFailedTests } = JSON.parse(readFileSync(path, 'utf8'));
  passed += numPassedTests;
  failed += numFailedTests;
}
console.log(`${passed} passed, ${failed} failed`);
