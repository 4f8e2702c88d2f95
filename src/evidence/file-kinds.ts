import path from 'node:path';
import type { Codebase } from '../project/codebase';

const TEST_FILE =
  /\.(test|test-d|vitest|jest|cy|spec|stories|story|bench|eval|e2e|e2e-spec|mock|fixtures?)\.[cm]?[jt]sx?$|(^|\/)(__\w+__|tests?|specs?|e2e|cypress|mocks?|fixtures?|testing|[\w-]+-tests)\/|(^|\/)test[-_]?(util|helper)s?[/.]/i;
const GENERATED_PATH = /(^|[/._-])(generated|__generated__|gen|pb)[/.]|\.d\.[cm]?ts$|\.min\.js$/i;
const GENERATED_HEADER =
  /@generated|auto-?generated|automatically generated|(code|file) (was |is )?generated (by|from|using)|do not (edit|modify)/i;
const HEADER_LENGTH = 1000;

/** Tells files apart by their paths below the folder that holds them all, which may itself be called `tests`. */
export class FileKinds {
  private readonly base: string;

  constructor(private readonly codebase: Codebase) {
    let base = path.posix.dirname(codebase.files[0] ?? '/');
    const holdsAll = (): boolean => codebase.files.every((file) => file.startsWith(`${base}/`));
    while (!holdsAll() && base !== path.posix.dirname(base)) base = path.posix.dirname(base);
    this.base = base;
  }

  isTest(file: string): boolean {
    return isTestPath(file.slice(this.base.length));
  }

  isGenerated(file: string): boolean {
    return isGeneratedPath(file.slice(this.base.length)) || hasGeneratedHeader(this.codebase.text(file));
  }
}

export function isTestPath(relative: string): boolean {
  return TEST_FILE.test(relative);
}

export function isGeneratedPath(relative: string): boolean {
  return GENERATED_PATH.test(relative);
}

export function hasGeneratedHeader(text: string): boolean {
  const header = /^(\s*(#.*|\/\/.*|\/\*[^]*?(\*\/|$)))*/.exec(text.slice(0, HEADER_LENGTH));
  return GENERATED_HEADER.test(header?.[0] ?? '');
}
