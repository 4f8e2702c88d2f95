// Before:  const job = JSON.parse(text) as Job;
// After:   const job = parseJob(JSON.parse(text));
import path from 'node:path';
import * as ts from 'typescript/ast';
import { SymbolFlags, TypeFormatFlags, type Type } from 'typescript/sync';
import { block, braced, quoted, type Manner } from '../migrate/text/manner';
import { mannerOf } from '../migrate/text/manner-of';
import type { TextEdit } from '../model/plan';
import type { Source } from '../project/codebase';
import { inserting, replacing, type Proposal } from './check';
import { GuardWriter } from './checking-function';
import { symbolOf } from './states';

/** Adds a checking function, and puts a call of it in the place of a node. */
export function parseFix(
  source: Source,
  node: ts.Node,
  expected: Type,
  call: (parse: string) => string,
): Proposal[] {
  const { ast, checker } = source;
  const type = expected.getNonNullableType();
  const symbol = symbolOf(type);
  const title = symbol?.name ?? 'State';
  const manner = mannerOf(ast.text);
  const writer = new GuardWriter(checker, manner, ast.text);
  const [parse, guard] = [writer.newName(`parse${title}`), writer.newName(`is${title}`)];
  const body = writer.body(type, 'value', guard);
  if (body === undefined) return [];

  // A value that may be `null` stays allowed where it was.
  const absent = ['null', 'undefined'].filter((word) =>
    new RegExp(`\\| ${word}\\b`).test(checker.typeToString(expected)),
  );
  const name = checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation);
  const accepted = [...absent.map((word) => `value === ${word}`), `${guard}(value)`].join(' || ');
  const statements = [
    `if (${accepted}) ${block([`return value${manner.semicolon}`], manner)}`,
    `throw new TypeError(${quoted(`The value is not a valid ${title}.`, manner)})${manner.semicolon}`,
  ];
  const functions = [
    `function ${parse}(value: unknown): ${[name, ...absent].join(' | ')} ${block(statements, manner)}`,
    `function ${guard}(value: unknown): value is ${name} ${body}`,
    ...writer.helpers,
  ];
  const isInScope = checker.resolveName(title, SymbolFlags.Type | SymbolFlags.Alias, node) !== undefined;
  const home = isInScope ? undefined : symbol?.declarations[0]?.resolve()?.getSourceFile().fileName;
  const edits = [
    ...(home === undefined ? [] : [importing(ast, title, home, manner)]),
    replacing(node, call(parse)),
    appending(ast, functions),
  ];
  return [{ title: `Check the value with a new function, ${parse}`, edits }];
}

export function appending({ text }: ts.SourceFile, functions: readonly string[]): TextEdit {
  const gap = functions.length === 0 || text.endsWith('\n') ? '' : '\n';
  return inserting(text.length, gap + functions.map((each) => `\n${each}\n`).join(''));
}

function importing(ast: ts.SourceFile, name: string, file: string, manner: Manner): TextEdit {
  const ending = /from ['"]\..*(\.[jt]s)['"]/.exec(ast.text)?.[1] ?? '';
  const relative = path.posix
    .relative(path.posix.dirname(ast.fileName), file)
    .replace(/(\.d)?\.tsx?$/, ending);
  const specifier = quoted(relative.startsWith('.') ? relative : `./${relative}`, manner);
  const line = `import type ${braced(name, manner)} from ${specifier}${manner.semicolon}`;
  const last = ast.statements.findLast(ts.isImportDeclaration);
  return last ? inserting(last.end, `\n${line}`) : inserting(ast.statements[0]?.getStart() ?? 0, `${line}\n`);
}
