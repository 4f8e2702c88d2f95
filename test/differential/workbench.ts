/// <reference types="node" />
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Codebase } from '../../src/project/codebase';
import { normalize } from '../../src/project/paths';
import { openWorkspace, type Workspace } from '../../src/project/workspace';
import { CONFIGS, EMPTY_FILES, entryAt, programOf, type Program, type Recipe } from './program';

const OPTIONS = {
  target: 'es2022',
  module: 'preserve',
  lib: ['es2022'],
  types: ['console'],
  skipLibCheck: true,
};

/** A program that compiles, in the compiler. It is good until the next one is loaded. */
export interface Loaded {
  recipe: Recipe;
  program: Program;
  codebase: Codebase;
  pathOf: (file: string) => string;
}

/** One warm compiler, whose files take the text of one program after another. */
export class Workbench {
  private readonly root = normalize(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'differential-'))));
  private readonly workspace: Workspace;
  private filled: string[] = [];

  constructor() {
    for (const [config, options] of Object.entries(CONFIGS)) {
      const files = {
        ...EMPTY_FILES,
        'tsconfig.json': JSON.stringify({ compilerOptions: { ...OPTIONS, ...options } }),
      };
      fs.mkdirSync(`${this.root}/${config}`);
      for (const [file, text] of Object.entries(files))
        fs.writeFileSync(`${this.root}/${config}/${file}`, text);
    }
    // As a dependency's declaration, like the real one.
    const types = `${this.root}/node_modules/@types/console`;
    fs.mkdirSync(types, { recursive: true });
    fs.writeFileSync(`${types}/index.d.ts`, 'declare const console: { log(...values: any[]): void };');
    this.workspace = openWorkspace({ roots: [this.root] });
  }

  /** Leaves out the pieces that the compiler rejects, such as a random condition that can never hold. */
  load(recipe: Recipe): Loaded {
    const program = programOf(recipe);
    const pathOf = (file: string) => `${this.root}/${recipe.config}/${file}`;
    // What is left in another project would make a result depend on the programs before.
    for (const file of this.filled) this.workspace.setUnsaved(file, '');
    this.filled = Object.keys(program.files).map(pathOf);
    for (const [file, text] of Object.entries(program.files)) this.workspace.setUnsaved(pathOf(file), text);
    const codebase = this.workspace.codebase();
    const errors = codebase.errors(Object.keys(program.files).map(pathOf));
    const rejected = errors.map(({ file, start }) => entryAt(program, path.basename(file), start)?.piece);
    const pieces = program.entries.flatMap(({ piece }) =>
      piece && !rejected.includes(piece) ? [piece] : [],
    );
    if (errors.length === 0) return { recipe: { ...recipe, pieces }, program, codebase, pathOf };
    if (rejected.some(Boolean)) return this.load({ ...recipe, pieces });
    if (recipe.config !== 'strict') return this.load({ ...recipe, config: 'strict' });
    throw new Error(
      `The generator wrote a type that does not compile: ${errors[0].message}\n${program.files['state.ts']}`,
    );
  }

  dispose(): void {
    this.workspace.dispose();
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }
}
