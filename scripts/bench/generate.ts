import fs from 'node:fs';
import path from 'node:path';

const FILES_PER_FOLDER = 50;
/** In real code, about one type in ten of those with flags has fields that depend on each other. */
const DEPENDENT_ONE_IN = 10;
const HELPERS_PER_FILE = 9;

/** Writes a project that compiles, of at least so many lines. Each module uses two others and a shared one. */
export function generateProject(root: string, lines: number): void {
  const write = (name: string, text: string): number => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
    return text.split('\n').length;
  };
  const compilerOptions = { strict: true, target: 'es2022', module: 'preserve', lib: ['es2022'], types: [] };
  write('tsconfig.json', JSON.stringify({ compilerOptions, include: ['src'] }));
  write('package.json', JSON.stringify({ private: true, devDependencies: { typescript: '7' } }));
  let written = write('src/shared.ts', SHARED);
  for (let n = 0; written < lines; n++) written += write(`src/${nameOf(n)}.ts`, moduleText(n));
}

const nameOf = (n: number): string => `area${Math.floor(n / FILES_PER_FOLDER)}/module${n}`;

const SHARED = `export interface Context {
  user: string;
  verbose?: boolean;
  locale?: string;
  log(message: string): void;
}

export function groupBy<T, K>(items: readonly T[], keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}
`;

function moduleText(n: number): string {
  const used = [...new Set([n - 1, Math.floor(n / 2)])].filter((other) => other >= 0 && other < n);
  return [
    "import { groupBy, type Context } from '../shared';",
    ...used.map((other) => `import { list${other}, load${other} } from '../${nameOf(other)}';`),
    records(n),
    n % DEPENDENT_ONE_IN === 0 ? dependentResult(n) : unionResult(n),
    ...Array.from({ length: HELPERS_PER_FILE }, (_, k) => helper(n, k)),
    ...used.map(caller),
  ].join('\n');
}

const records = (n: number): string => `
export interface Item${n} {
  id: number;
  title: string;
  price: number;
  tags: string[];
}

export interface Query${n} {
  search?: string;
  limit?: number;
  descending?: boolean;
}

export function list${n}(items: readonly Item${n}[], query: Query${n}): Item${n}[] {
  const found = items.filter((item) => item.title.includes(query.search ?? ''));
  found.sort((a, b) => (query.descending ? b.price - a.price : a.price - b.price));
  return found.slice(0, query.limit ?? found.length);
}

export class Shelf${n} {
  private readonly items = new Map<number, Item${n}>();

  constructor(private readonly context: Context) {}

  add(title: string, price: number): Item${n} {
    const item = { id: this.items.size, title, price, tags: title.split(' ') };
    this.items.set(item.id, item);
    if (this.context.verbose) this.context.log(\`Added \${title}\`);
    return item;
  }
}`;

const dependentResult = (n: number): string => `
export interface Result${n} {
  ok: boolean;
  item?: Item${n};
  error?: string;
}
${loader(n)}`;

const unionResult = (n: number): string => `
export type Result${n} = { ok: true; item: Item${n} } | { ok: false; error: string };
${loader(n)}`;

const loader = (n: number): string => `
export function load${n}(items: readonly Item${n}[], id: number): Result${n} {
  const item = items.find((each) => each.id === id);
  if (!item) return { ok: false, error: \`There is no item \${id}\` };
  return { ok: true, item };
}`;

const helper = (n: number, k: number): string => `
/** Sums the prices of each group. */
export async function report${n}x${k}(items: readonly Item${n}[], context: Context): Promise<string[]> {
  const groups = groupBy(items, (item) => item.tags[${k}] ?? 'other');
  const rows = [...groups].map(([tag, members]) => ({
    tag,
    sum: members.reduce((sum, member) => sum + member.price, 0),
  }));
  const lines: string[] = [];
  for (const row of await Promise.all(rows)) {
    if (row.sum <= ${k}) continue;
    lines.push(\`\${row.tag.padEnd(20)} \${row.sum.toFixed(2)} \${context.user}\`);
  }
  return lines;
}`;

const caller = (other: number): string => `
export function titleFrom${other}(search: string): string {
  const result = load${other}(list${other}([], { search, limit: 5 }), 1);
  return result.ok ? result.item!.title : result.error!;
}`;
