import type { Progress } from '../../engine/requests';
import type { PlanSummary } from '../../model/plan';

type Count = bigint | number | string;

// `toLocaleString` would build a formatter on each call, which is slow.
const GROUPED = new Intl.NumberFormat('en-US');

export function digits(count: Count): string {
  return GROUPED.format(BigInt(count));
}

export function counted(count: Count, one: string, many = `${one}s`): string {
  return `${digits(count)} ${BigInt(count) === 1n ? one : many}`;
}

/** "4 invalid states · 1 reachable" */
export function invalidStates(finding: { readonly invalid: string; readonly reachable: string }): string {
  const invalid = counted(finding.invalid, 'invalid state');
  return finding.reachable === '0' ? invalid : `${invalid} · ${digits(finding.reachable)} reachable`;
}

/** What a migration makes unnecessary: "2 assertions", "1 guard". */
export function removals({ removed }: PlanSummary): string[] {
  const kinds = [
    [removed.assertions, 'assertion'],
    [removed.guards, 'guard'],
    [removed.optionalChains, 'optional chain'],
    [removed.fallbacks, 'fallback'],
  ] as const;
  return kinds.filter(([count]) => count > 0).map(([count, noun]) => counted(count, noun));
}

export function baseName(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

export function pascalCase(text: string): string {
  return text
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join('');
}

export function camelCase(text: string): string {
  const pascal = pascalCase(text);
  return pascal.charAt(0).toLowerCase() + pascal.slice(1);
}

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function progressText(progress: Progress | undefined, otherwise: string): string {
  if (!progress) return `${otherwise}…`;
  const phase = progress.phase.charAt(0).toUpperCase() + progress.phase.slice(1);
  return progress.total > 1 ? `${phase}: ${digits(progress.done)} of ${digits(progress.total)}` : `${phase}…`;
}
