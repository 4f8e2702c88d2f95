import * as ts from 'typescript/ast';
import type { Source } from '../project/codebase';
import { append, syntaxOf } from '../syntax/file-syntax';
import {
  constantOf,
  enclosingFunction,
  isFunction,
  nameText,
  soleResult,
  unwrap,
  type FunctionNode,
} from '../syntax/nodes';
import { functionName } from '../syntax/place';
import { domainOfConstant, domainOfType, domainOfTypeNode, unite, UNKNOWN, widen } from './domain';
import type { Domain, Field, Subject } from './subject';

/** `const [value, setter] = useState(initial)`, taken apart. */
export interface StateHook {
  readonly call: ts.CallExpression;
  readonly value: ts.BindingElement;
  readonly setter: ts.BindingElement | undefined;
  /** What a lazy initialiser returns, where it does nothing else. */
  readonly initial: ts.Expression | 'undefined' | 'unknown';
}

/** The `useState` calls of each component or hook. */
export function findStateGroups(source: Source): Subject[] {
  const fieldsByFunction = new Map<FunctionNode, Field[]>();
  for (const call of syntaxOf(source.ast).calls.get('useState') ?? []) {
    const hook = stateHookOf(call.parent);
    const name = nameText(hook?.value.name);
    const fn = enclosingFunction(call);
    if (!hook || !name || !fn) continue;
    const typeNode = call.typeArguments?.[0];
    const domain = domainOfHook(hook, source);
    append(fieldsByFunction, fn, {
      name,
      declaration: call.parent,
      typeNode,
      optional: false,
      inherited: false,
      domain,
    });
  }
  return [...fieldsByFunction].map(([declaration, fields]) => {
    const nameNode = functionName(declaration);
    const name = nameText(nameNode) ?? 'default';
    return {
      kind: 'useState',
      name,
      file: source.file,
      declaration,
      nameNode: nameNode ?? declaration,
      fields,
    };
  });
}

export function stateHookOf(declaration: ts.Node): StateHook | undefined {
  if (!ts.isVariableDeclaration(declaration) || !ts.isArrayBindingPattern(declaration.name)) return undefined;
  const call = declaration.initializer;
  const [value, setter] = declaration.name.elements;
  if (!call || !ts.isCallExpression(call) || !value) return undefined;
  const [argument] = call.arguments;
  const lazy = argument && unwrap(argument);
  const initial = lazy && isFunction(lazy) ? (soleResult(lazy) ?? 'unknown') : (argument ?? 'undefined');
  return { call, value, setter, initial };
}

/** Read from the call and not from its result, so that it holds where React's types are not installed. */
function domainOfHook({ call, initial }: StateHook, { checker }: Source): Domain {
  const written = call.typeArguments?.[0];
  if (written) {
    // Without `strictNullChecks`, `useState<string>(null)` compiles.
    const start =
      initial === 'undefined'
        ? { value: undefined }
        : initial === 'unknown'
          ? undefined
          : constantOf(initial);
    const nothing = start && (start.value ?? undefined) === undefined ? [domainOfConstant(start.value)] : [];
    return unite([domainOfTypeNode(written, checker), ...nothing]);
  }
  const [lazy] = call.arguments;
  const computed =
    initial === 'unknown' && lazy && checker.getTypeAtLocation(lazy).getCallSignatures()[0]?.getReturnType();
  if (computed) return domainOfType(computed);
  if (typeof initial === 'string') return UNKNOWN;
  const domain = domainOfType(checker.getTypeAtLocation(initial));
  if (domain.kind === 'nothing') return unite([domain, UNKNOWN]);
  const member = domain.literals[0]?.member;
  if (member) return domainOfType(checker.getBaseTypeOfLiteralType(checker.getTypeAtLocation(initial)));
  return domain.literals.length === 1 ? widen(domain) : domain;
}
