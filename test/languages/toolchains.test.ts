// The real compilers check the generated code, and run its conversions on every row.
// `node scripts/toolchains.mjs` installs them. A test whose compiler is missing is skipped.
import { execFileSync, spawnSync } from 'node:child_process';
import { delimiter } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { loadParser } from '../../src/languages/grammars';
import type { Language } from '../../src/languages/language';
import type { Axis } from '../../src/model/axis';
import { ALL_ROWS, RowSpace, valuesIn } from '../../src/model/rows';
import { writeProject } from '../support/project';
import { generated, SAMPLES } from './samples';
import type { Sample } from './samples/sample';

const script = new URL('../../scripts/toolchains.mjs', import.meta.url);
const tools = JSON.parse(
  execFileSync(process.execPath, [fileURLToPath(script), '--show'], { encoding: 'utf8' }),
);
const SLOW = { timeout: 900_000 };

beforeAll(loadParser);

function argument(language: Language, { enumeration }: Sample, axis: Axis, value: string): string {
  if (value === 'absent')
    return { python: 'None', rust: 'None', kotlin: 'null', swift: 'nil', java: 'null', go: 'nil' }[language];
  if (axis.kind === 'tag') return enumeration === undefined ? `"${value}"` : enumeration + value;
  const flag = language === 'python' ? { true: 'True', false: 'False' }[value] : value;
  const plain = axis.kind === 'flag' ? flag! : language === 'go' ? '&text' : '"x"';
  return language === 'rust' && axis.values.includes('absent') ? `Some(${plain})` : plain;
}

/** Writes the samples with their generated code. Each row has a call, and what that must give. */
function prepare(language: Language, needs?: Sample['needs']) {
  const folder = writeProject({}, { noConfig: true, noDependencies: true });
  const samples = SAMPLES[language].filter((sample) => sample.needs === needs);
  const calls = samples.flatMap((sample) => {
    const { file, text, axes, variants } = generated(language, sample);
    folder.write({ [file]: text + sample.trip });
    const space = new RowSpace(axes);
    const rows = [...space.rows(ALL_ROWS)].map((row) => ({
      name: sample.name,
      call: `trip${sample.name}(${axes.map((axis) => argument(language, sample, axis, valuesIn(row, axis)[0]!)).join(', ')})`,
      result: space.overlaps(
        [row],
        variants.map(({ when }) => when),
      )
        ? 'same'
        : 'rejected',
    }));
    expect(new Set(rows.map(({ result }) => result))).toEqual(new Set(['same', 'rejected']));
    return rows;
  });
  const run = (...[command, ...args]: string[]) => {
    const env = { ...process.env, GOFLAGS: '-buildvcs=false', GOTOOLCHAIN: 'local' };
    const { status, stdout, stderr } = spawnSync(command!, args, { cwd: folder.root, encoding: 'utf8', env });
    if (status !== 0) throw new Error(`${command} failed:\n${stdout}\n${stderr}`);
    return stdout;
  };
  return {
    run,
    write: folder.write,
    names: samples.map(({ name }) => name),
    each: (statement: (call: string, name: string) => string) =>
      calls.map(({ call, name }) => statement(call, name)).join('\n'),
    expectResults: (output: string) => {
      const results = output.trim().split(/\r?\n/);
      expect(calls.map(({ call }, at) => `${call} ${results[at]}`)).toEqual(
        calls.map(({ call, result }) => `${call} ${result}`),
      );
    },
  };
}

for (const [title, needs, python] of [
  ['dataclasses, classes and dictionaries', undefined, tools.python],
  ['attrs and Pydantic', 'models', tools.pythonWithModels],
] as const) {
  test.skipIf(!python)(`Python runs the conversions of ${title}`, SLOW, () => {
    const { run, write, names, each, expectResults } = prepare('python', needs);
    const imports = names.map((name) => `import ${name}\n`).join('');
    write({
      'main.py': imports + each((call, name) => `print(eval(${JSON.stringify(call)}, vars(${name})))`),
    });
    expectResults(run(python, 'main.py'));
  });

  test.skipIf(!python || !tools.pyright)(`Pyright accepts the code for ${title}`, SLOW, () => {
    const { run, write, names } = prepare('python', needs);
    write({
      'pyrightconfig.json': JSON.stringify({ pythonVersion: '3.11', reportMatchNotExhaustive: true }),
    });
    const executable = run(python, '-c', 'import sys; print(sys.executable)').trim();
    const report = JSON.parse(
      run(process.execPath, tools.pyright, '--outputjson', '--pythonpath', executable),
    );
    expect(report.generalDiagnostics).toEqual([]);
    expect(report.summary.filesAnalyzed).toBe(names.length);
  });
}

function prepareRust(needs?: Sample['needs']) {
  const project = prepare('rust', needs);
  project.write({
    'main.rs': `#![deny(warnings)]
#![allow(non_snake_case, dead_code, unused_mut, unused_imports)]
${project.names.map((name) => `pub mod ${name};`).join('\n')}
fn main() {\n${project.each((call, name) => `{ use crate::${name}::*; println!("{}", ${call}); }`)}\n}`,
  });
  return project;
}

test.skipIf(!tools.rustc)('rustc compiles and runs the conversions', SLOW, () => {
  const { run, expectResults } = prepareRust();
  run(tools.rustc, '--edition=2021', 'main.rs');
  expectResults(run('./main'));
});

test.skipIf(!tools.cargo || !tools.crates)(
  'serde carries the Rust enum through JSON, by its tag',
  SLOW,
  () => {
    const { run, write, expectResults } = prepareRust('serde');
    write({
      'Cargo.toml': `[package]\nname = "trip"\nversion = "0.0.0"\nedition = "2021"\n[[bin]]\nname = "trip"\npath = "main.rs"
[dependencies]\nserde = { version = "1", features = ["derive"] }\nserde_json = "1"\n[profile.dev]\ndebug = false\n`,
      '.cargo/config.toml': `[source.crates-io]\nreplace-with = "system"\n[source.system]\ndirectory = "${tools.crates}"\n`,
    });
    expectResults(run(tools.cargo, 'run', '--offline', '--quiet'));
  },
);

test.skipIf(!tools.kotlin)('kotlinc compiles and runs the conversions', SLOW, () => {
  const { run, write, names, each, expectResults } = prepare('kotlin');
  write({ 'Main.kt': `fun main() {\n${each((call) => `println(${call})`)}\n}\n` });
  const jars = (...all: string[]) => all.map((name) => `${tools.kotlin}/lib/${name}.jar`).join(delimiter);
  const libraries = jars('kotlin-stdlib', 'kotlinx-coroutines-core-jvm');
  const compiler = [
    '-XX:TieredStopAtLevel=1',
    '-cp',
    jars('kotlin-compiler'),
    'org.jetbrains.kotlin.cli.jvm.K2JVMCompiler',
  ];
  run(
    'java',
    ...compiler,
    '-Werror',
    '-cp',
    libraries,
    '-d',
    'out',
    ...[...names, 'Main'].map((name) => `${name}.kt`),
  );
  expectResults(run('java', '-cp', `out${delimiter}${libraries}`, 'MainKt'));
});

test.skipIf(!tools.swift)('swiftc compiles and runs the conversions', SLOW, () => {
  const { run, write, names, each, expectResults } = prepare('swift');
  write({
    'main.swift': `func described(_ value: Any) -> String { Mirror(reflecting: value).children.map { "\\($0.value)" }.joined(separator: " ") }
${each((call) => `print(${call})`)}\n`,
  });
  run(
    ...tools.swift,
    'swiftc',
    '-warnings-as-errors',
    '-o',
    'main',
    ...[...names, 'main'].map((name) => `${name}.swift`),
  );
  expectResults(run(...tools.swift, './main'));
});

test.skipIf(!tools.javac)('javac compiles and runs the conversions', SLOW, () => {
  const { run, write, names, each, expectResults } = prepare('java');
  const body = each((call, name) => `System.out.println(Trip${name}.${call});`);
  write({ 'Main.java': `class Main { public static void main(String[] args) {\n${body}\n} }` });
  run(
    tools.javac,
    '--release',
    '17',
    '-Xlint:unchecked,rawtypes',
    '-Werror',
    '-d',
    'out',
    ...[...names, 'Main'].map((name) => `${name}.java`),
  );
  expectResults(run('java', '-cp', 'out', 'Main'));
});

test.skipIf(!tools.go)(
  'Go compiles, vets and runs the conversions, which are as gofmt writes them',
  SLOW,
  () => {
    const { run, write, names, each, expectResults } = prepare('go');
    write({
      'go.mod': 'module trip\n\ngo 1.18\n',
      'main.go': `package main\nimport "reflect"\nimport "fmt"\nvar text = "x"
func compared(a, b any) string { if reflect.DeepEqual(a, b) { return "same" }; return "changed" }
func main() {\n${each((call) => `fmt.Println(${call})`)}\n}\n`,
    });
    run(tools.go, 'vet', '.');
    expect(
      run(`${run(tools.go, 'env', 'GOROOT').trim()}/bin/gofmt`, '-d', ...names.map((name) => `${name}.go`)),
    ).toBe('');
    expectResults(run(tools.go, 'run', '.'));
  },
);
