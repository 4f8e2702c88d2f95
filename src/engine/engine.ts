import { isDeepStrictEqual } from 'node:util';
import { audit, pastText } from '../audit/audit';
import { quickFixes, runChecks } from '../checks/run';
import { UseMemory } from '../evidence/index/use-memory';
import type { Study } from '../evidence/study';
import { requireParser } from '../languages/grammars';
import { languageOf } from '../languages/language';
import { Languages } from '../languages/languages';
import { Sources } from '../languages/sources';
import { outlineOf } from '../migrate/outline-of';
import { planMigration } from '../migrate/plan';
import { InputError } from '../model/input-error';
import type { Choices, Plan } from '../model/plan';
import type { Codebase } from '../project/codebase';
import { discover } from '../project/discover';
import { statOf } from '../project/disk';
import type { Layout } from '../project/layout';
import { tooLargeMessage } from '../project/limits';
import { folderOf, isCode, isWithin, normalize } from '../project/paths';
import { monorepoAround } from '../project/roots';
import { openWorkspace, type Workspace } from '../project/workspace';
import { writablePath } from '../project/write';
import { needlessBlocker, outsideBlocker, tooLargeBlockers } from './blockers';
import { configFinder } from './config';
import { byWorth } from './finding';
import type { Call, Method, Params, Result } from './protocol';
import type { OnProgress, Selection } from './requests';
import { scan } from './scan';
import { studySelection } from './select';

const MOST_IMPORTS = 30;

/** Serves the requests of both front ends, synchronously. For a file in another language, see `withParser`. */
export class Engine {
  readonly workspace: Workspace;
  readonly languages: Languages;
  private readonly roots: readonly string[];
  /** A plan follows the analysis of the same selection, and is asked for again with each change of choices. */
  private readonly lastStudy = new WeakMap<Codebase, { selection: Selection; study: Study }>();
  /** For the lenses of the file that is being edited. */
  private memory: UseMemory | undefined;

  /** It reads the whole of a monorepo of which a root is a part, and plans changes within the roots alone. */
  constructor(roots: readonly string[]) {
    this.roots = roots.map((root) => normalize(root));
    const whole = this.roots.map(monorepoAround);
    this.workspace = openWorkspace({ roots: whole });
    this.languages = new Languages(new Sources(whole, () => discover(whole).others));
  }

  setUnsaved(file: string, text: string | undefined): void {
    if (this.memory?.edited !== normalize(file)) this.memory = new UseMemory(normalize(file));
    this.workspace.setUnsaved(file, text);
    this.languages.sources.setUnsaved(file, text);
  }

  filesChanged(files: readonly string[]): void {
    if (files.some((file) => normalize(file) !== this.memory?.edited)) this.memory = undefined;
    this.workspace.filesChanged(files);
    this.languages.sources.filesChanged(files);
  }

  serve(call: Call, onProgress: OnProgress): Result<Method> {
    switch (call.method) {
      case 'scan':
        return this.scan(call.params, onProgress);
      case 'analyze':
        return this.analyze(call.params, onProgress);
      case 'plan':
        return this.plan(call.params, onProgress);
      case 'imports':
        return { files: this.workspace.importsOf(call.params.file).slice(0, MOST_IMPORTS) };
      case 'check':
        return this.check(call.params, onProgress);
      case 'quickFixes':
        return this.withCompiler(onProgress, () =>
          quickFixes(this.workspace.codebase(), { ...call.params, file: normalize(call.params.file) }),
        );
      case 'audit':
        requireParser();
        return this.withCompiler(onProgress, () => audit(this.workspace, call.params, onProgress));
      case 'pastText':
        return pastText(call.params);
    }
  }

  scan({ paths }: Params<'scan'>, onProgress: OnProgress): Result<'scan'> {
    const configIn = configFinder();
    const isWanted = (file: string): boolean => !configIn(folderOf(file)).excludes(file);
    const wanted = paths.map((path) => normalize(path));
    // These go first, so that nothing is done twice where they have to wait for the parser.
    const results: Result<'scan'>[] = [
      this.languages.scan(this.otherFilesIn(wanted, onProgress).filter(isWanted), onProgress),
    ];
    if (!wanted.every(isOtherFile)) results.push(this.scanTypeScript(wanted, isWanted, onProgress));
    return {
      ...(results.some(({ unparsed }) => unparsed) && wanted.length === 1 && { unparsed: true }),
      findings: results
        .flatMap(({ findings }) => findings)
        .filter(({ name, place: { file } }) => !configIn(folderOf(file)).ignores(file, name))
        .sort(byWorth),
      warnings: results.flatMap(({ warnings }) => warnings),
    };
  }

  analyze(selection: Selection, onProgress: OnProgress): Result<'analyze'> {
    if (languageOf(selection.target.file)) {
      const { defaults } = configFinder()(folderOf(normalize(selection.target.file)));
      return { ...this.languages.analyze(selection, onProgress), defaults };
    }
    return this.withCompiler(onProgress, () => {
      const study = this.study(selection, onProgress);
      const { defaults } = configFinder()(folderOf(study.subject.file));
      return { analysis: study.analysis, outline: outlineOf(this.workspace.codebase(), study), defaults };
    });
  }

  plan({ choices, ...selection }: Params<'plan'>, onProgress: OnProgress): Plan {
    const plan = languageOf(selection.target.file)
      ? this.languages.plan(selection, choices, onProgress)
      : this.withCompiler(onProgress, () => this.planTypeScript(selection, choices, onProgress));
    if (plan.kind === 'blocked') return plan;
    const outside = plan.changes.filter(({ file }) => writablePath(this.roots, file) === undefined);
    return outside.length === 0
      ? plan
      : { kind: 'blocked', style: plan.style, blockers: outside.map(outsideBlocker) };
  }

  check({ paths }: Params<'check'>, onProgress: OnProgress): Result<'check'> {
    if (paths.every(isOtherFile)) return { problems: [], warnings: [] };
    return this.withCompiler(onProgress, () => {
      const configIn = configFinder();
      const files = this.filesIn(paths.map((path) => normalize(path))).filter(
        (file) => !configIn(folderOf(file)).excludes(file),
      );
      return runChecks(
        this.workspace.codebase(),
        files,
        (file, id) => configIn(folderOf(file)).checks?.[id] !== false,
        onProgress,
      );
    });
  }

  /** The checked files at or under some paths. */
  filesIn(paths: readonly string[]): string[] {
    const { owners, unchecked } = this.workspace.layout();
    const files = new Set(paths.filter((path) => owners.has(path)));
    for (const path of paths.filter((each) => !owners.has(each) && !unchecked.has(each))) {
      if (!statOf(path)) throw new InputError(`${path} does not exist.`);
      for (const file of owners.keys()) if (isWithin(path, file)) files.add(file);
    }
    return [...files].sort();
  }

  /** The files in other languages at or under some paths. */
  otherFilesIn(paths: readonly string[], onProgress: OnProgress = () => {}): string[] {
    const candidates = paths.filter((path) => !isCode(path));
    if (candidates.length === 0) return [];
    const walked = candidates.every(isOtherFile)
      ? undefined
      : this.withCompiler(onProgress, () => this.workspace.layout().others);
    return this.languages.sources.filesIn(candidates, walked);
  }

  dispose(): void {
    this.workspace.dispose();
  }

  private scanTypeScript(
    paths: readonly string[],
    isWanted: (file: string) => boolean,
    onProgress: OnProgress,
  ): Result<'scan'> {
    return this.withCompiler(onProgress, () => {
      const layout = this.workspace.layout();
      const files = this.filesIn(paths).filter(isWanted);
      const codebase = this.workspace.codebase();
      const memory = files.length === 1 && files[0] === this.memory?.edited ? this.memory : undefined;
      const { findings, warnings } = scan(codebase, files, onProgress, memory);
      const skipped = [...layout.tooLarge].filter((file) => paths.some((path) => isWithin(path, file)));
      const scansFolder = paths.some((path) => !isCode(path));
      const isUnparsed =
        !scansFolder && paths.length === 1 && files.some((file) => codebase.syntaxErrors(file).length > 0);
      return {
        unparsed: isUnparsed,
        findings,
        warnings: [...(scansFolder ? layout.warnings : []), ...skipped.map(tooLargeMessage), ...warnings],
      };
    });
  }

  private planTypeScript(selection: Selection, choices: Choices, onProgress: OnProgress): Plan {
    const codebase = this.workspace.codebase();
    const study = this.study(selection, onProgress);
    const needless = choices.variants || selection.fields ? undefined : needlessBlocker(study.analysis);
    if (needless)
      return {
        kind: 'blocked',
        style: choices.style === 'auto' ? 'keep' : choices.style,
        blockers: [needless],
      };
    const plan = planMigration(codebase, study, choices, onProgress);
    if (plan.kind === 'blocked' || plan.style === 'boundary') return plan;
    const blockers = tooLargeBlockers(codebase, this.workspace.layout().tooLarge, study);
    return blockers.length === 0 ? plan : { kind: 'blocked', style: plan.style, blockers };
  }

  private study({ target, fields }: Selection, onProgress: OnProgress): Study {
    const file = normalize(target.file);
    requireChecked(file, this.workspace.layout());
    const codebase = this.workspace.codebase();
    const selection = { target: { ...target, file }, fields };
    const last = this.lastStudy.get(codebase);
    if (last && isDeepStrictEqual(last.selection, selection)) return last.study;
    const study = studySelection(codebase, selection, onProgress);
    this.lastStudy.set(codebase, { selection, study });
    return study;
  }

  /** Does the work again if the compiler died during it. Its death may have passed for a warning about one type. */
  private withCompiler<T>(onProgress: OnProgress, work: () => T): T {
    onProgress({ phase: 'Reading projects', done: 0, total: 0 });
    for (let attempt = 0; attempt < 2; attempt++) {
      try {
        const result = work();
        if (!this.workspace.lostCompiler()) return result;
      } catch (error) {
        if (!this.workspace.lostCompiler()) throw error;
      }
    }
    throw new Error('The TypeScript compiler stopped twice. It may have run out of memory.');
  }
}

/** A folder may be called `nats.go`. */
export function isOtherFile(path: string): boolean {
  return languageOf(path) !== undefined && !statOf(path)?.isDirectory();
}

export function requireChecked(file: string, { owners, unchecked, tooLarge }: Layout): void {
  if (owners.has(file)) return;
  if (tooLarge.has(file)) throw new InputError(tooLargeMessage(file));
  const stat = statOf(file);
  if (!stat && !unchecked.has(file)) throw new InputError(`${file} does not exist.`);
  if (stat?.isDirectory()) throw new InputError(`${file} is a folder, not a file.`);
  if (unchecked.has(file) || !isCode(file)) {
    throw new InputError(
      `${file} is not a TypeScript file, nor JavaScript that a tsconfig.json includes, nor Python, Rust, Kotlin, Swift, Java or Go.`,
    );
  }
  throw new InputError(
    `${file} is a dependency, a link, ignored by git or outside the workspace, so it is not analysed.`,
  );
}
