// Before:  function show(value: string | Item) { return `${value}`; }
// After:   function show(value: string | Item) { return typeof value === 'string' ? value : value.name; }
import type * as ts from 'typescript/ast';
import { spelling } from '../../syntax/nodes';
import type { Diagnosis } from '../diagnosis';
import { code } from '../report';
import { nameOf, type Declared } from './declared';
import { useOf } from './uses';

/** A value of several kinds was used as if it had one, and the fix tells them apart or converts it. */
export function mixedUnion(declaration: Declared, value: ts.Expression, added: ts.Node): Diagnosis {
  const name = nameOf(declaration);
  return {
    kind: 'broad-union',
    name,
    declaration,
    isGuard: true,
    invalidState: `${code(spelling(value))} is of a kind that ${code(useOf(value).getText())} does not expect.`,
    weakness: `${code(declaration.getText())} mixes kinds of value, so each use has to remember ${code(added.getText())}.`,
    stricterDesign: `Convert ${code(name)} to one type where it comes in, and declare only that type.`,
    benefit: 'No use has a second kind of value to forget.',
  };
}
