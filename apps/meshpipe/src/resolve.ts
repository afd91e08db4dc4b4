/** For the launcher: CommonJS cannot ask which file `import` would choose. */
export const resolve = (name: string): string => import.meta.resolve(name);
