// Each takes a path below the workspace's root, starting with `/`.

const TEST_FOLDER =
  /\/(tests?|testing|testdata|test_?utils?|benches|mocks?|fixtures?|e2e|[\w-]+[-_]tests?|test[A-Z]\w*|\w+Tests?|Tests|\w*Mocks|Preview Content)\//;
const TEST_NAME = /\/(test_\w+|[\w-]+_tests?|tests?|conftest|(\w+(Tests?|Mock)|(Mock|Fake)[A-Z]\w*))\.\w+$/;
const GENERATED_PATH = /[/._-](generated|gen|pb|pb2)[/._]/i;
const GENERATED_HEADER =
  /^\s*(#|\/\/|\/?\*|""").*(@generated|auto-?generated|automatically generated|generated (by|from|using)|do not (edit|modify))/im;
const HEADER_LENGTH = 1000;
const DEPENDENCY =
  /\/((site|dist)-packages|\.?venv|\.tox|_?vendor(ed)?|third[-_]party|Pods|Carthage|\.build|DerivedData)\//;

export function isTestFile(path: string): boolean {
  return TEST_FOLDER.test(path) || TEST_NAME.test(path);
}

export function isGeneratedFile(path: string, text: string): boolean {
  return GENERATED_PATH.test(path) || GENERATED_HEADER.test(text.slice(0, HEADER_LENGTH));
}

export function isDependency(path: string): boolean {
  return DEPENDENCY.test(path);
}
