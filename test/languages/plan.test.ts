import { beforeAll, describe, expect, test } from 'vitest';
import { previewOf } from '../../src/languages/generate/generate';
import { asApplied } from '../../src/languages/generate/sites';
import { loadParser } from '../../src/languages/grammars';
import { suggestedVariants } from '../../src/model/analysis';
import type { Plan } from '../../src/model/plan';
import { SAMPLES } from './samples';
import { FILE_NAMES, openFiles, rowsOf } from './support';
import { LANGUAGE_IDS } from '../../src/languages/language';

beforeAll(loadParser);

function ready(plan: Plan) {
  if (plan.kind === 'blocked') throw new Error(plan.blockers[0]?.reason);
  return { ...plan, after: plan.changes[0]!.after };
}

const KOTLIN = `data class Fetch(val isLoading: Boolean = false, val error: String? = null, val page: Int? = null)

fun start(old: Fetch) = old.copy(isLoading = true)
fun fail(old: Fetch) = old.copy(isLoading = false, error = "no")
fun label(fetch: Fetch) = fetch.error
fun page(fetch: Fetch) = fetch.page
`;

test('the sites to move are those of the related fields, tests included, where they are after the edit', () => {
  const plan = ready(openFiles({ 'Fetch.kt': KOTLIN, 'test/Z.kt': 'val first = Fetch()\n' }).plan('Fetch'));
  const lines = plan.after.split('\n');
  const sites = asApplied(plan).toMove!.sites;
  expect(
    sites.map(
      ({ use, place }) => `${use} ${place.file.endsWith('Z.kt') ? place.code : lines[place.line - 1]}`,
    ),
  ).toEqual([
    'builds fun start(old: Fetch) = old.copy(isLoading = true)',
    'builds fun fail(old: Fetch) = old.copy(isLoading = false, error = "no")',
    'reads fun label(fetch: Fetch) = fetch.error',
    'builds val first = Fetch()',
  ]);
  expect(plan.toMove!.names.map(({ start, end }) => KOTLIN.slice(start, end))).toEqual([
    'Fetch',
    'isLoading',
    'error',
  ]);
  expect(plan.notes[0]).toMatch(/^Call sites are not rewritten/);
});

test('a leak is kept by default, and stays a leak once the conversions spell it out', () => {
  const project = openFiles({ 'Fetch.kt': KOTLIN });
  const before = rowsOf(project.analyze('Fetch').analysis);
  const plan = ready(project.plan('Fetch'));
  expect(before).toContain('leak true present');
  expect(plan.notes).toContainEqual(expect.stringMatching(/^The sum type keeps/));
  project.sources.setUnsaved(project.path('Fetch.kt'), plan.after);
  expect(rowsOf(project.analyze('Fetch').analysis)).toEqual(before);
});

test('a note names a member that only a test builds', () => {
  const files = {
    'T.kt': 'data class T(val isLoading: Boolean, val isError: Boolean)\n',
    'test/Z.kt': 'val both = T(true, true)\n',
  };
  expect(ready(openFiles(files).plan('T')).notes[2]).toMatch(
    /^The sum type keeps `\w+`, which only tests or overlapping calls build/,
  );
});

test("a library's import goes beside the file's other one from that library", () => {
  const source =
    'import enum\n\nfrom attrs import define\n\n\n@define\nclass T:\n    is_loading: bool\n    is_error: bool\n';
  expect(ready(openFiles({ 'a.py': source }).plan('T')).after).toContain(
    'import enum\nfrom typing import assert_never\n\nimport attrs\nfrom attrs import define\n',
  );
});

test("Rust's lints are read from the crate's root and from its manifest", () => {
  const source = 'pub struct T { pub is_loading: bool, pub is_error: bool }\n';
  const after = (files: Record<string, string>) =>
    ready(openFiles({ 'src/a/t.rs': source, ...files }).plan('T')).after;
  expect(after({ 'src/lib.rs': '#![warn(clippy::all, missing_docs)]\n' })).toContain(
    '/// The loading state.',
  );
  expect(after({ 'Cargo.toml': '[lints.rust]\nunused = "deny"\n' })).toContain('#[allow(dead_code)]');
  expect(after({ 'src/lib.rs': '#![allow(missing_docs, unused)]\n' })).not.toMatch(/The loading state|allow/);
});

test('a note tells where the sum type rules nothing out', () => {
  const notes = (fields: string) =>
    ready(openFiles({ 'T.kt': `data class T(${fields})\n` }).plan('T')).notes.join();
  expect(notes('val darkMode: Boolean, val autoSave: Boolean')).toContain('rules nothing out');
  expect(notes('val isLoading: Boolean, val isError: Boolean')).not.toContain('rules nothing out');
});

test('a note tells where an unticked row is built', () => {
  const variants = [{ name: 'busy', when: { isLoading: ['true'] } }];
  const source = `${KOTLIN}val idle = Fetch()\n`;
  expect(ready(openFiles({ 'Fetch.kt': source }).plan('Fetch', { variants })).notes.join()).toContain(
    'rejects a row that the code builds',
  );
});

describe.each(LANGUAGE_IDS)('in %s', (language) => {
  const [{ name, source }] = SAMPLES[language];

  test('line ends and a missing last one are kept', () => {
    const plan = (text: string) => ready(openFiles({ [FILE_NAMES[language]]: text }).plan(name)).after;
    expect(plan(source.replaceAll('\n', '\r\n'))).toBe(plan(source).replaceAll('\n', '\r\n'));
    expect(plan(source.trimEnd())).toBe(plan(source).trimEnd());
  });

  test('a second Generate is refused, and the conversions are no evidence', () => {
    const project = openFiles({ [FILE_NAMES[language]]: source });
    const built = () => project.analyze(name).analysis.built.map(({ evidence }) => evidence.place.code);
    const before = built();
    project.sources.setUnsaved(project.path(FILE_NAMES[language]), ready(project.plan(name)).after);
    expect(project.plan(name)).toMatchObject({ blockers: [{ reason: expect.stringContaining('already') }] });
    expect(built()).toEqual(before);
  });

  test('the preview ties one line to each variant', () => {
    const { analysis, outline } = openFiles({ [FILE_NAMES[language]]: source }).analyze(name);
    const variants = suggestedVariants(analysis);
    expect(previewOf(outline, variants).flatMap(({ variant }) => variant ?? [])).toEqual(
      variants.map((one) => one.name),
    );
  });
});

test("Lombok's final fields are copied, not set", () => {
  const files = { 'T.java': '@Value class T { int id; boolean isLoading; boolean isError; }' };
  expect(ready(openFiles(files).plan('T')).after).toContain('return new T(this.id, true, false);');
});

test('the new name is one that no file of the workspace has a part of', () => {
  const files = { 'a.go': SAMPLES.go[0].source, 'b.go': 'package main\n\nfunc newFetchStateMachine() {}\n' };
  expect(ready(openFiles(files).plan('Fetch')).after).toContain('type FetchPhase interface');
});

// prettier-ignore
test.each<[string, Record<string, string>, RegExp]>([
  ['an old Java', { 'T.java': 'class T { boolean isLoading; boolean isError; }', 'pom.xml': '<maven.compiler.source>1.8</maven.compiler.source>' }, /is for Java 8, and sealed interfaces need Java 17/],
  ['fields that nothing can set', { 'T.java': 'class T { final boolean isLoading, isError; T(int code) { isLoading = code == 1; isError = code == 2; } }' }, /No conversion can lead back/],
  ['a property that only some builds have', { 'T.swift': 'struct T {\n  let isLoading: Bool\n  let isError: Bool\n  #if DEBUG\n  let trace: Int\n  #endif\n}\n' }, /No conversion can lead back/],
  ['a type that is private to another', { 'T.swift': 'struct Outer {\n  private struct T { var isLoading = false; var isError = false }\n}\n' }, /`Outer.T` is private/],
  ["an outer Java class's type parameter", { 'A.java': 'class A<K> { class T { boolean isLoading, isError; @Nullable K data; } }' }, /type parameters of `A`/],
  ['a Swift type in a generic one', { 'A.swift': 'struct A<K> {\n  struct Item {}\n  struct T { var isLoading = false; var isError = false; var data: Item? }\n}\n' }, /type parameters of `A`/],
  ['names that Python mangles', { 'a.py': 'class T:\n    def __init__(self):\n        self.__is_loading = False\n        self.__is_error = False\n' }, /Python hides `__is_loading` and `__is_error`/],
  ['a type that does not parse', { 'a.rs': 'struct T { is_loading: bool, is_error: bool, data: Option<%%> }' }, /could not be parsed/],
])('Generate is blocked by %s', (_, files, reason) => {
  expect(openFiles(files).plan('T')).toMatchObject({ kind: 'blocked', blockers: [{ reason: expect.stringMatching(reason) }] });
});

test.each([
  [[], /No row is ticked/],
  [[{ name: 'a b', when: {} }], /not an identifier/],
  [[{ name: 'a', when: { page: ['absent'] } }], /not one of the related fields/],
])('the variants %j are refused', (variants, message) => {
  expect(() => openFiles({ 'Fetch.kt': KOTLIN }).plan('Fetch', { variants })).toThrow(message);
});
