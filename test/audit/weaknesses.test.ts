import { describe, expect, test } from 'vitest';
import { auditFix, summaryOf } from './support';

const ORDER =
  'export interface Order { id: string; coupon?: { code: string }; customer: { name: string } }\n';
const FETCH = `export interface Fetch { isLoading: boolean; error: string | null; data: string[] | null }
export const initial: Fetch = { isLoading: false, error: null, data: null };
export const fail = (s: Fetch, error: string): Fetch => ({ ...s, isLoading: false, error });
export const done = (data: string[]): Fetch => ({ isLoading: false, error: null, data });
`;
const SEND =
  'export function send(mail: { to: string; signal?: AbortSignal }, retries?: number) { return [mail, retries]; }\n';

const FOUND = {
  'an asserted optional, declared in another file': [
    {
      'model.ts': ORDER,
      'a.ts':
        "import type { Order } from './model';\nexport function label(order: Order) {\n«→  if (!order.coupon) return '';\n»  return order.coupon«!→».code;\n}",
    },
    'loose-optional Order.coupon TS18048',
  ],
  'an asserted optional that becomes a chain': [
    `${ORDER}export const label = (order: Order) => order.coupon«!.code→?.code ?? ''»;`,
    'loose-optional Order.coupon TS18048',
  ],
  'an optional in a project that is not strict': [
    `${ORDER}export const label = (order: Order) => order.coupon«→?».code;`,
    'loose-optional Order.coupon TS18048',
    { compilerOptions: { strict: false } },
  ],
  'an optional in a text': [
    'export const tag = (url?: string) => `<img src="${url«→ ?? \'\'»}">`;',
    'loose-optional tag(url) [partial] [inferred]',
  ],
  'a forgotten field': [
    `${SEND}export const a = (signal: AbortSignal) => send({ to: 'a', signal });\nexport const b = (signal: AbortSignal) => send({ to: 'b'«→, signal» });`,
    'loose-optional mail.signal TS2741',
  ],
  'a forgotten argument': [
    `${SEND}export const a = (n: number) => send({ to: 'a' }, n);\nexport const b = (n: number) => send({ to: 'b' }«→, n»);`,
    'loose-optional send(retries) TS2554',
  ],
  'a field with -1 for none': [
    'export class List {\n  selected = -1;\n  items: string[] = [];\n  remove() {\n«→    if (this.selected === -1) return;\n»    this.items.splice(this.selected, 1);\n  }\n}',
    'sentinel List.selected TS2769',
  ],
  'a function that returns -1': [
    'function find(id: string): number { if (id) return 1; return -1; }\nexport function drop(all: string[], id: string) {\n  const at = find(id);\n  «→if (at >= 0) »all.copyWithin(at, 0);\n}',
    'sentinel find() TS2345',
  ],
  'an empty string for none': [
    "interface Session { userId: string }\nexport const none: Session = { userId: '' };\ndeclare function load(id: string): void;\nexport function f(s: Session) {\n  «→if (s.userId !== '') »load(s.userId);\n}",
    'sentinel Session.userId TS2345',
  ],
  'an empty string for none, tested for truth': [
    "interface Session { userId: string }\nexport const none: Session = { userId: '' };\ndeclare function load(id: string): void;\nexport function f(s: Session) {\n«→  if (!s.userId) return;\n»  load(s.userId);\n}",
    'sentinel Session.userId TS2345',
  ],
  'a response that is cast': [
    `${ORDER}export async function name(r: Response) {\n  const order = (await r.json()) as Order;\n  return order.customer«→?».name;\n}`,
    'external-shape Order TS18046',
  ],
  'a response that another function casts': [
    `${ORDER}function read(text: string): Order { return JSON.parse(text); }\nexport function name(text: string) {\n  const order = read(text);\n  return order.customer«→?».name;\n}`,
    'external-shape Order TS18046',
  ],
  'a cast that a schema replaces': [
    `${ORDER}declare const schema: { parse(x: unknown): Order };\nexport function read(text: string): Order {\n  return «JSON.parse(text) as Order→schema.parse(JSON.parse(text))»;\n}`,
    'external-shape Order TS2322',
  ],
  'a misspelt value': [
    "interface Task { status: string }\nexport const stop = (t: Task) => { t.status = 'cancelled'; };\nexport const go = (t: Task) => { t.status = 'running'; };\nexport const isOver = (t: Task) => t.status === '«canceled→cancelled»';",
    'broad-union Task.status TS2367',
  ],
  'a string that the fix narrows': [
    "interface Task { status: «string→'open' | 'done'» }\nexport const make = (): Task => ({ status: '«opened→open»' });",
    'broad-union Task.status TS2820',
  ],
  'a member of a union that is never meant': [
    'export function total(price: string | number) {\n  return «(price as number)→Number(price)» + 1;\n}',
    'broad-union total(price) [inferred]',
  ],
  'a forgotten reset in a spread': [
    `${FETCH}export const start = (s: Fetch): Fetch => ({ ...s, isLoading: true«→, error: null» });`,
    'invalid-combination Fetch.error TS1360',
  ],
  'a forgotten reset of a class field': [
    'export class Store {\n  isLoading = false;\n  error?: string;\n  start() {\n    this.isLoading = true;\n«→    this.error = undefined;\n»  }\n  fail(e: string) {\n    this.isLoading = false;\n    this.error = e;\n  }\n}',
    'invalid-combination Store.error [inferred]',
  ],
  'a forgotten reset of a hook': [
    {
      'a.tsx':
        "import { useState } from 'react';\nexport function Page() {\n  const [loading, setLoading] = useState(false);\n  const [error, setError] = useState<string | null>(null);\n  const start = () => {\n    setLoading(true);\n«→    setError(null);\n»  };\n  const fail = (e: string) => {\n    setLoading(false);\n    setError(e);\n  };\n  return [loading, error, start, fail];\n}",
    },
    'invalid-combination Page.error [inferred]',
  ],
  'a test that has to look at a second field': [
    `${FETCH}export const start = (s: Fetch): Fetch => ({ ...s, isLoading: true });\nexport function view(s: Fetch) {\n  if (s.error«→ && !s.isLoading») return 'failed';\n  return '';\n}`,
    'invalid-combination Fetch.isLoading [inferred]',
  ],
  'a field that is declared but does not come': [
    `${ORDER}export const name = (order: Order) => order.customer«→?».name;`,
    'compensating-guard Order.customer TS18048',
  ],
  'a normalisation': [
    'export const find = (users: Map<string, number>, email: string) => users.get(email«→.trim().toLowerCase()»);',
    'compensating-guard find(email) [partial] [inferred]',
  ],
  'a function that now throws': [
    "declare function charge(card: unknown): void;\nexport function pay(card?: string) {\n«→  if (!card) throw new Error('No card.');\n»  charge(card);\n}",
    'rejecting-signature pay(card) [inferred]',
  ],
  'a range that is now refused': [
    "export function share(total: number, people: number) {\n«→  if (people <= 0) throw new RangeError('Nobody.');\n»  return total / people;\n}",
    'rejecting-signature share(people) [partial] [inferred]',
  ],
  'a caller of a function that throws': [
    "function pay(card?: string) {\n  if (!card) throw new Error('No card.');\n}\nexport function buy(card?: string) {\n  «→if (card) »pay(card);\n}",
    'rejecting-signature pay(card) TS2345',
  ],
  'a missing await': [
    'async function save() {}\nexport async function close() {\n  «→await »save();\n}',
    'lost-promise save() [partial] [inferred]',
  ],
  'a lost rejection': [
    'async function save() {}\nexport function close() {\n  save()«→.catch(console.error)»;\n}',
    'lost-promise save() [partial] [inferred]',
  ],
  'a return that escapes its try': [
    'async function save() {}\nexport async function close() {\n  try {\n    return «→await »save();\n  } catch {}\n}',
    'lost-promise save() [partial] [inferred]',
  ],
  'a cast to one variant': [
    "type Shape = { kind: 'circle'; radius: number } | { kind: 'dot' };\nexport function size(shape: Shape) {\n«→  if (shape.kind !== 'circle') return 0;\n»  return «(shape as { radius: number })→shape».radius;\n}",
    'missing-narrowing size(shape) TS2339',
  ],
  'a missing case': [
    "type Event = { kind: 'open' } | { kind: 'close' };\nexport function on(e: Event) {\n  switch (e.kind) {\n    case 'open':\n      return 1;\n«→    case 'close':\n      return 2;\n»    default:\n      return 0;\n  }\n}",
    'missing-narrowing e.kind in on TS2322',
  ],
  'an index': [
    'export function first(users: { name: string }[]) {\n«→  if (users.length === 0) return;\n»  return users[0].name;\n}',
    'missing-narrowing first(users) TS2532',
  ],
  'an asserted lookup': [
    'export function f(all: Map<string, string>) {\n  const name = all.get("a")«!→»;\n«→  if (!name) return;\n»  return name.length;\n}',
    'missing-narrowing all.get("a") in f TS18048',
  ],
  'a guard on an any': [
    'export const name = (payload: any) => payload.user«→?».name;',
    'any-workaround name(payload) TS18046',
  ],
  'a wrong property of an any': [
    `${ORDER}export const id = (order: Order) => «(order as any).orderId→order.id»;`,
    'any-workaround id(order) TS2339',
  ],
  'a guard in plain JavaScript': [
    { 'a.js': 'export function name(user) {\n«→  if (!user) return;\n»  return user.name;\n}' },
    'compensating-guard name(user) [inferred]',
  ],
};

const DROPPED = {
  'an off-by-one': 'export const last = (all: string[]) => all.length« → - 1»;',
  'a wrong operator': 'export const both = (a: boolean, b: boolean) => a «||→&&» b;',
  'a wrong bound': 'export function f(age: number) {\n  return age «>→>=» 18;\n}',
  'a new rule about a number':
    'export function f(count: number) {\n«→  if (count > 100) return 0;\n»  return count * 2;\n}',
  'an empty text':
    'export function f(text: string) {\n«→  if (!text) return [];\n»  return text.split(",");\n}',
  'a guard in other words': `${ORDER}export const f = (o: Order) => «o.coupon && o.coupon.code→o.coupon?.code»;`,
  'a default for a value that was handled':
    'declare function show(n?: number): void;\nexport const f = (n?: number) => show(n«→ ?? 3»);',
  'another valid value':
    "interface Task { status: string }\nexport const all: Task[] = [{ status: 'open' }, { status: 'done' }];\nexport const f = (t: Task) => t.status === '«open→done»';",
  'a text for the user': "export const texts = { title: '«Helo→Hello»' };",
  'an option that few places want': `${SEND}send({ to: 'a' });\nsend({ to: 'b' });\nexport const c = (signal: AbortSignal) => send({ to: 'c'«→, signal» });`,
  'a field that the fix adds to the type':
    'interface Mail { to: string«→; cc?: string» }\nexport const f = (cc: string): Mail => ({ to: ""«→, cc» });',
  'a reset of an independent field':
    'interface View { bold: boolean; title?: string }\nexport const f = (v: View): View => ({ ...v, bold: true«→, title: undefined» });',
  'a function that becomes async':
    '«→async »function save() {}\nexport async function close() {\n  «→await »save();\n}',
  'a case for a new member':
    "type Kind = 'a' | 'b'«→ | 'c'»;\nexport function f(k: Kind) {\n  switch (k) {\n    case 'a':\n    case 'b':\n«→    case 'c':\n»      return 1;\n  }\n}",
  'an old name for a new value':
    'let last: string[] | undefined;\nexport function f(«args: string[]→») {\n«→  const args = last;\n»  «→if (args) »console.log(...args);\n}',
  'a promise that was awaited later':
    'async function save() {}\nexport async function f() {\n  «const saving = →await »save();\n  console.log(1);\n«  await saving;\n→»}',
  'a trimmed label': 'export const label = (name: string) => `Hi ${name«→.trim()»}`;',
  'a guard amid a rewrite': `${ORDER}export function f(o: Order) {\n«→${Array.from({ length: 30 }, (_, n) => `  console.log(${n});\n`).join('')}»  return o.coupon«!→?».code;\n}`,
};

const filesOf = (source) => (typeof source === 'string' ? { 'a.ts': source } : source);

describe('a fix is traced to its type', () => {
  test.each(Object.entries(FOUND))('%s', (_, [source, expected, options]) => {
    expect(summaryOf(auditFix('fix: repair it', filesOf(source), options))).toEqual([expected]);
  });
});

describe('a fix that no type would have prevented is dropped', () => {
  test.each(Object.entries(DROPPED))('%s', (_, source) => {
    const { findings, commits } = auditFix('fix: repair it', filesOf(source));
    expect(findings).toEqual([]);
    expect(commits.map(({ outcome }) => outcome)).toEqual(['no-type-cause']);
  });
});
