/** The ES builds of libraries come first: jsonc-parser's other build hides its imports from a bundler. */
export const NODE = { platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

/** The compiler's API reads import.meta.url, so it needs an ES module. The CommonJS libraries need a require. */
export const NODE_MODULE = {
  ...NODE,
  format: 'esm',
  // Less to read at each start. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
};
