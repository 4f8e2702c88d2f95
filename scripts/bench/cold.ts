import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { FileKinds } from '../../src/evidence/file-kinds';
import { compilerPath } from '../../src/project/compiler';
import { isTypeScript } from '../../src/project/paths';
import { standInTexts } from '../../src/project/stand-ins';
import { openWorkspace } from '../../src/project/workspace';
import { costAt, percentile, run, type Run } from './usage';

export interface Repository {
  readonly root: string;
  readonly lines: number;
  /** The files that can get a lens. */
  readonly editable: readonly string[];
  /** A config under which tsc checks every file once. */
  readonly config: string;
}

export interface Cold {
  readonly tsc: Run;
  readonly scan: Run;
}

export const built = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

/** tsc checks nothing after a fault in its config, and these options cause one when projects are joined. */
const OUTPUT_OPTIONS =
  /^(composite|declaration\w*|emitDeclarationOnly|isolatedDeclarations|outDir|\w*[sS]ourceMap|inlineSources|(map|source)Root)$/;

export function describeRepository(root: string, scratch: string): Repository {
  const workspace = openWorkspace({ roots: [root] });
  try {
    const codebase = workspace.codebase();
    const { files } = codebase;
    const projects = workspace.layout().projects.toSorted((a, b) => a.files.size - b.files.size);
    const largest = projects.at(-1);
    if (!largest) throw new Error(`There is no TypeScript project in ${root}.`);
    const standIns = new Set(standInTexts().map(([file]) => file));
    const aliases = projects.flatMap(({ options }) => Object.entries(options.paths ?? {}));
    const typeRoots = [path.dirname(largest.config.file), root].flatMap((folder) => [
      `${folder}/node_modules/@types`,
      `${folder}/node_modules`,
    ]);
    const named = [largest.options['types'] ?? []].flat().map(String);
    const compilerOptions = {
      ...Object.fromEntries(Object.entries(largest.options).filter(([key]) => !OUTPUT_OPTIONS.test(key))),
      rootDir: path.parse(root).root,
      paths: Object.fromEntries(aliases.filter(([, [target = '']]) => !standIns.has(target))),
      typeRoots: named.includes('*') ? typeRoots.filter((folder) => folder.endsWith('@types')) : typeRoots,
      types: named.filter(
        (name) =>
          name === '*' ||
          typeRoots.some((folder) => fs.existsSync(`${folder}/${name.replace(/^([^@/]+)\/.*/, '$1')}`)),
      ),
    };
    const config = path.join(fs.mkdtempSync(path.join(scratch, 'tsc-')), 'tsconfig.json');
    fs.writeFileSync(config, JSON.stringify({ compilerOptions, files }));
    const kinds = new FileKinds(codebase);
    return {
      root,
      config,
      lines: files.reduce((sum, file) => sum + codebase.text(file).split('\n').length, 0),
      editable: files.filter((file) => isTypeScript(file) && !kinds.isTest(file) && !kinds.isGenerated(file)),
    };
  } finally {
    workspace.dispose();
  }
}

/** The two take turns, so that both meet the same load on the machine. */
export async function measureCold({ root, config }: Repository, runs: number): Promise<Cold> {
  const checks: Run[] = [];
  const scans: Run[] = [];
  while (scans.length < runs) {
    const check = await run(compilerPath(), ['--noEmit', '--extendedDiagnostics', '-p', config], root);
    if (!/^Check time/m.test(check.output))
      throw new Error(`tsc stopped before it checked types:\n${check.output.slice(0, 2000)}`);
    checks.push(check);
    scans.push(
      await run(
        process.execPath,
        [built('cli.mjs'), 'scan', '--root', root, '--format', 'json', '--no-baseline'],
        root,
      ),
    );
  }
  return { tsc: median(checks), scan: median(scans) };
}

function median(runs: readonly Run[]): Run {
  return {
    ...costAt(runs, 0.5),
    peakMb: percentile(
      runs.map(({ peakMb }) => peakMb),
      0.5,
    ),
    output: runs[0]?.output ?? '',
  };
}
