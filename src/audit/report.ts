export const WEAKNESSES = {
  'loose-optional': 'Loose optional',
  sentinel: 'Sentinel',
  'external-shape': 'External shape taken as a domain type',
  'broad-union': 'Union too broad',
  'invalid-combination': 'Invalid combination of fields',
  'compensating-guard': 'Guard or normalisation that makes up for a type',
  'rejecting-signature': 'Signature that accepts what it then rejects',
  'lost-promise': 'Missing await or lost rejection',
  'missing-narrowing': 'Missing narrowing',
  'any-workaround': '`any` as a workaround',
} as const;

export type WeaknessId = keyof typeof WEAKNESSES;

/** `partial`: the stricter type would only have helped. `inferred`: no compiler confirmed the cause. */
export type Mark = 'partial' | 'inferred';

/** The file is an absolute path, and the line counts from 1. */
export interface Spot {
  readonly file: string;
  readonly line: number;
}

export interface ReviewedCommit {
  readonly sha: string;
  /** YYYY-MM-DD. */
  readonly date: string;
  readonly subject: string;
  readonly outcome: 'finding' | 'no-type-cause' | 'too-large' | 'unreadable';
}

/** The compiler's error on the code from before the fix, under the stricter type. */
export interface Proof extends Spot {
  readonly change: string;
  readonly code: number;
  readonly message: string;
}

/** One commit's part in a finding. Its paths and lines are those of that commit. */
export interface Fix extends Spot {
  readonly sha: string;
  readonly parent: string;
  /** The file's path before the commit. */
  readonly oldFile: string;
  readonly bug: string;
  /** The line that the fix added, where that is a guard which a type could replace. */
  readonly guard?: string;
  /** The test files that the commit changed. */
  readonly tests: readonly string[];
  readonly proof?: Proof;
}

/** In the sentences, code is between backticks. `bug` is commit text, and has no markup. */
export interface AuditFinding {
  readonly kind: WeaknessId;
  /** What was too loose, such as `Order.coupon`. */
  readonly name: string;
  /** The type whose matrix shows the field, if it is still there. */
  readonly type?: Spot & { readonly name: string };
  readonly marks: readonly Mark[];
  /** The newest first. */
  readonly fixes: readonly Fix[];
  readonly bug: string;
  readonly invalidState: string;
  readonly weakness: string;
  readonly stricterDesign: string;
  readonly benefit: string;
  /** At HEAD, unless the code is gone. */
  readonly location: Spot;
  readonly atHead: 'present' | 'changed' | 'gone';
  /** How often the name is used at HEAD. */
  readonly callSites: number;
}

export interface Audit {
  /** The repository's top folder. */
  readonly root: string;
  /** YYYY-MM-DD. */
  readonly since: string;
  readonly selectedBy: 'convention' | 'keywords';
  readonly commits: readonly ReviewedCommit[];
  /** The best few, the best first. */
  readonly findings: readonly AuditFinding[];
  /** The rest, in the same order. */
  readonly weaker: readonly AuditFinding[];
  /** What limits this audit. */
  readonly notes: readonly string[];
}

export interface AuditRequests {
  /** The path is a file or folder in a git repository. */
  audit: { params: { readonly path: string; readonly since?: string }; result: Audit };
  pastText: {
    params: { readonly root: string; readonly sha: string; readonly file: string };
    result: string;
  };
}

const LONGEST_CODE = 120;

/** Some of the user's code, fit to stand in a sentence. */
export function code(text: string): string {
  const line = text.replaceAll('`', "'").replace(/\s+/g, ' ').trim();
  return `\`${line.length > LONGEST_CODE ? `${line.slice(0, LONGEST_CODE - 1)}…` : line}\``;
}
