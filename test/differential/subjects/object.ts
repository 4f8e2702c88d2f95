import { declarationOf, type Model } from '../model';
import { capitalised, functionOf, paragraphs, type Assemble, type Entry } from './subject';

/** Exports that a barrel joins with the type's module, with names that a migration might want. */
function neighbours({ name, has }: Model): string {
  if (has('takenNames')) return 'export const other = 1;';
  return `export const isFailed = 1, parse${name} = 2;\nexport type ${name}Base = 3;\nexport type ${name}State = 4;`;
}

/** An interface or an object type, with a constructor for each state. */
export const objectProgram: Assemble = (phrases, written) => {
  const { model, T } = phrases;
  const constructors = model.states.map((state): Entry => {
    const name = `make${capitalised(state.name)}`;
    const literal = phrases.literal(state);
    const text = `export const ${name} = (${/\bn\b/.test(literal) ? 'n: number' : ''}): ${T} => (${literal});`;
    return { name, role: 'make', file: 'state.ts', texts: [text] };
  });
  const entries = [
    ...constructors,
    ...written.map((one): Entry => {
      const file = one.shape.unchecked ? 'legacy.js' : model.has('twoFiles') ? 'use.ts' : 'state.ts';
      const text = [one.above, functionOf(one, T)].filter(Boolean).join('\n');
      return { name: one.name, role: one.shape.role, file, piece: one.piece, texts: [text] };
    }),
  ];
  const textIn = (file: string) =>
    paragraphs(entries.filter((entry) => entry.file === file).flatMap(({ texts }) => texts));
  const [use, legacy] = [textIn('use.ts'), textIn('legacy.js')];
  const from = model.has('barrel') ? './index' : './state';
  const imports = `import type { ${model.name} } from '${from}';${use.includes('Step') ? `\nimport { Step } from '${from}';` : ''}`;
  const first = constructors[0].name;
  const files = {
    'state.ts': paragraphs([declarationOf(model), textIn('state.ts')]),
    'index.ts': model.has('barrel') ? "export * from './state';\nexport * from './other';" : '',
    'other.ts': model.has('barrel') ? neighbours(model) : '',
    'use.ts': use && paragraphs([imports, use]),
    'legacy.js':
      legacy &&
      paragraphs([`import { ${first} } from './state';`, `export const first = ${first}(0);`, legacy]),
  };
  return { target: model.name, files, entries };
};
