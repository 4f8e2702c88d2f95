/// <reference types="node" />
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import type { Codebase } from '../../src/project/codebase';
import { normalize } from '../../src/project/paths';
import { openWorkspace, type Workspace } from '../../src/project/workspace';

export type Files = Record<string, string | Buffer>;

export interface ProjectOptions {
  /** Laid over the strict defaults. Ignored where `files` has its own tsconfig.json. */
  compilerOptions?: Record<string, unknown>;
  /** Writes no tsconfig.json. */
  noConfig?: boolean;
  /** Leaves React and the other packages out of reach. */
  noDependencies?: boolean;
}

export interface Folder {
  root: string;
  /** The absolute path of a file in the project. */
  path: (name: string) => string;
  read: (name: string) => string;
  write: (files: Files) => void;
}

export interface TestProject extends Folder {
  workspace: Workspace;
  codebase: Codebase;
}

const MODULES = fileURLToPath(new URL('../../node_modules', import.meta.url));
const STRICT = {
  strict: true,
  target: 'es2022',
  module: 'preserve',
  jsx: 'react-jsx',
  lib: ['es2022', 'dom'],
  types: [],
  skipLibCheck: true,
};

/** Writes and opens a project, which goes when the test ends. Call it inside a test. */
export function openProject(files: Files, options: ProjectOptions = {}): TestProject {
  const folder = writeProject(files, options);
  const workspace = openWorkspace({ roots: [folder.root] });
  onTestFinished(() => workspace.dispose());
  return { ...folder, workspace, codebase: workspace.codebase() };
}

/** Only writes the project, which goes when the test ends. */
export function writeProject(files: Files, options: ProjectOptions = {}): Folder {
  const { remove, ...folder } = createFolder(files, options);
  onTestFinished(remove);
  return folder;
}

/** The project lasts for one synchronous call. For property tests, and for use outside a test. */
export function withProject<T>(
  files: Files,
  use: (project: TestProject) => T,
  options: ProjectOptions = {},
): T {
  const { remove, ...folder } = createFolder(files, options);
  const workspace = openWorkspace({ roots: [folder.root] });
  try {
    return use({ ...folder, workspace, codebase: workspace.codebase() });
  } finally {
    workspace.dispose();
    remove();
  }
}

function createFolder(files: Files, options: ProjectOptions): Folder & { remove: () => void } {
  const parent = normalize(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'state matrix '))));
  const root = `${parent}/project`;
  const pathOf = (name: string) => normalize(path.join(root, name));
  const write = (more: Files) => {
    for (const [name, text] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(pathOf(name)), { recursive: true });
      fs.writeFileSync(pathOf(name), text);
    }
  };
  fs.mkdirSync(root);
  const config = JSON.stringify({ compilerOptions: { ...STRICT, ...options.compilerOptions } });
  write({ ...(options.noConfig ? {} : { 'tsconfig.json': config }), ...files });
  if (!options.noDependencies) fs.symlinkSync(MODULES, `${parent}/node_modules`, 'junction');
  return {
    root,
    path: pathOf,
    read: (name) => fs.readFileSync(pathOf(name), 'utf8'),
    write,
    remove: () => fs.rmSync(parent, { recursive: true, force: true, maxRetries: 5 }),
  };
}
