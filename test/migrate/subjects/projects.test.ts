import { expect, it } from 'vitest';
import { migrate } from '../support';

it('follows a call into a project that parses its files with other settings', () => {
  const { changed } = migrate(
    {
      'lib/tsconfig.json': `{ "compilerOptions": { "strict": true, "moduleDetection": "force" } }`,
      'lib/names.ts': `const trimmed = (text: string) => text.trim();
export const nameOf = (text: string) => trimmed(text);`,
      'app/tsconfig.json': `{ "compilerOptions": { "strict": true, "moduleDetection": "auto", "jsx": "react-jsx" } }`,
      'app/main.ts': `import { nameOf } from '../lib/names';
export class Door {
  private isOpen = false;
  private by: string | null = null;
  open(name: string) {
    this.isOpen = true;
    this.by = nameOf(name);
  }
  show() {
    return [this.isOpen, this.by];
  }
}`,
    },
    { file: 'app/main.ts', name: 'Door', fields: ['isOpen', 'by'] },
  );
  expect(changed['app/main.ts']).toContain('this.state = { isOpen: true, by: nameOf(name) };');
});
