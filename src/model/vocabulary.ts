/** What a field's or a value's name says that it means. */
export type Role = 'idle' | 'progress' | 'success' | 'done' | 'error' | 'reason' | 'data' | 'none';

export interface Meaning {
  readonly role: Role;
  /** The words that are left: `users` in `isLoadingUsers`. Fields about different things do not bind each other. */
  readonly topic: string;
}

const vocabulary = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));

const ROLES: readonly (readonly [Role, ReadonlySet<string>])[] = [
  [
    'error',
    vocabulary(
      'error errors err errored failed failure fail rejected exception problem fault crashed invalid',
    ),
  ],
  [
    'progress',
    vocabulary(`loading fetching pending saving submitting uploading downloading running busy connecting syncing
      processing progress generating sending deleting creating updating searching validating verifying installing
      importing exporting queued waiting starting working inflight`),
  ],
  ['success', vocabulary('success successful succeeded ok okay valid allowed passed fulfilled resolved')],
  [
    'done',
    vocabulary(`loaded done ready complete completed finished saved submitted uploaded fetched sent connected found
      initialized initialised authenticated`),
  ],
  ['idle', vocabulary('idle initial uninitialized untouched')],
  ['reason', vocabulary('reason')],
  ['data', vocabulary('data result results value response payload output content body items')],
];

const FILLERS = vocabulary('is has was did are have had in be been currently');
const ERROR_DETAILS = vocabulary(
  'message msg code text details detail info type kind reason string state status',
);
/** A name with one of these is a setting, a handler or a count, and not a state. */
const NOT_A_STATE =
  vocabulary(`on when if show hide should enable enabled disable disabled allow notify use include
  exclude ignore skip can throw retry set get handle render no with without auto force log count max min timeout delay
  label icon color colour class component placeholder template fallback expected suppress require required only`);

/** Each list holds words of which one at most applies at a time. */
const ALTERNATIVES: readonly ReadonlySet<string>[] = [
  'playing paused stopped ended',
  'running paused stopped',
  'opening open closing closed',
  'connecting connected disconnected disconnecting',
  'primary secondary tertiary success warning danger error info',
  'tiny small medium large huge',
  'added removed deleted modified renamed unchanged',
  'approved accepted rejected declined denied pending',
  'ascending descending',
  'horizontal vertical',
  'draft published archived',
  'outlined filled ghost',
  'outline solid ghost',
  'left center right',
  'circle square',
].map(vocabulary);
const SETBACKS =
  vocabulary(`aborted banned blocked canceled cancelled denied deprecated disabled flagged interrupted
  killed locked paused refused revoked skipped stopped suspended terminated timed timeout truncated unavailable`);
const NO_ACTIVITY =
  vocabulary(`billing existing following heading incoming leading matching missing outgoing padding
  remaining setting spacing string trailing warning`);
const RESTING = vocabulary('idle stopped closed disconnected unchanged');

const TAG_WORDS = vocabulary(
  'status state phase kind type mode stage step variant tag outcome action decision',
);
const INPUT_WORDS = vocabulary(`props options opts option config configuration settings params parameters args
  arguments argv patch update updates request preferences prefs flags filter filters query overrides input attributes`);
const DECORATION_WORDS = vocabulary(
  'description label title icon style tooltip hint placeholder color colour width height',
);
const RESULT_WORDS = vocabulary('result results response outcome reply verdict');

/** Splits camelCase, snake_case and kebab-case alike. The `m` of a member, as in `mLoading`, is no word. */
export function wordsOf(name: string): string[] {
  return (name.replace(/^m(?=[A-Z])/, '').match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+/g) ?? []).map((word) =>
    word.toLowerCase(),
  );
}

/** The words of a flag without its `is` or `has`. */
export function stemOf(name: string): string[] {
  const words = wordsOf(name);
  const first = words.findIndex((word) => !/^(is|has|was|did|are|have)$/.test(word));
  return words.slice(Math.max(first, 0));
}

export function camelCase(words: readonly string[]): string {
  return words.map((word, at) => (at === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1))).join('');
}

const meanings = new Map<string, Meaning>();

export function roleOf(name: string): Meaning {
  const meaning = meanings.get(name) ?? meaningOf(name);
  meanings.set(name, meaning);
  return meaning;
}

function meaningOf(name: string): Meaning {
  const words = wordsOf(name).filter((word) => !FILLERS.has(word));
  const [role, known] = ROLES.find(([, list]) => words.some((word) => list.has(word))) ?? [];
  if (!role || !known || words.some((word) => NOT_A_STATE.has(word) || word === 'not')) {
    return { role: 'none', topic: words.join(' ') };
  }
  const rest = words.filter((word) => !known.has(word) && !(role === 'error' && ERROR_DETAILS.has(word)));
  return { role, topic: rest.join(' ') };
}

export function areAlternatives(left: string, right: string): boolean {
  const [a, b] = [stemOf(left).join(' '), stemOf(right).join(' ')];
  return a !== b && ALTERNATIVES.some((list) => list.has(a) && list.has(b));
}

/** Whether a flag names the state in which nothing else goes on. */
export function isRestingName(name: string): boolean {
  return RESTING.has(stemOf(name).join(' '));
}

/** Whether a flag says that something is going on. */
export function isStateName(name: string): boolean {
  const words = stemOf(name);
  const isActivity = /\w{3}ing$/.test(words[0] ?? '') && !NO_ACTIVITY.has(words[0] ?? '');
  return isActivity && !words.some((word) => NOT_A_STATE.has(word));
}

/** Whether a name tells of an outcome that wants explaining, though it is no error. */
export function isSetbackName(name: string): boolean {
  return wordsOf(name).some((word) => SETBACKS.has(word));
}

/** Whether a flag says that the other fields have been filled in. */
export function isSetUpName(name: string): boolean {
  return /^(initialized|initialised|connected|loaded|ready)$/.test(stemOf(name).join());
}

/** Whether a field only affects how something is shown, or is called back. Those come and go freely. */
export function isDecorationName(name: string): boolean {
  const words = wordsOf(name);
  return (
    words[0] === 'on' || DECORATION_WORDS.has(words.at(-1) ?? '') || words.join(' ').endsWith('class name')
  );
}

export function isTagName(name: string): boolean {
  return TAG_WORDS.has(wordsOf(name).at(-1) ?? '');
}

/** Whether a subject's name says that callers fill it in as they please. */
export function isInputName(name: string): boolean {
  return INPUT_WORDS.has(wordsOf(name).at(-1) ?? '');
}

export function isResultName(name: string): boolean {
  return RESULT_WORDS.has(wordsOf(name).at(-1) ?? '');
}

/** Whether a flag says that something is on show, as a dialog or a menu is. */
export function isShowingName(name: string): boolean {
  const words = stemOf(name);
  return /^(show|showing)$/.test(words[0] ?? '') || /^(open|opened|visible|shown)$/.test(words.at(-1) ?? '');
}

/** Whether two names have a word in common that says what they are about. */
export function areNamesakes(left: string, right: string): boolean {
  const subjects = (name: string): string[] =>
    wordsOf(name)
      .filter((word) => word.length > 2 && !FILLERS.has(word) && !NOT_A_STATE.has(word))
      .map((word) => word.replace(/(ing|ed|e|s)$/, ''));
  return subjects(left).some((word) => subjects(right).includes(word));
}

/** Whether a flag comes and goes on top of whatever else is chosen, as `disabled` does. */
export function isOverridingName(name: string): boolean {
  return /^(disabled|hidden|loading|active|selected|focused|hovered|checked|pressed|read only)$/.test(
    stemOf(name).join(' '),
  );
}

/** Whether a flag that sounds like work may be a mode that the user is in, as `isCreating` is while a form is open. */
export function mayBeModeName(name: string): boolean {
  return wordsOf(name).some((word) =>
    /^(creating|updating|deleting|searching|importing|exporting)$/.test(word),
  );
}
