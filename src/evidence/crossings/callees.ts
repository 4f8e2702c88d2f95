import * as ts from 'typescript/ast';
import type { Checker } from 'typescript/sync';
import { calleeName, isFunction, spelling, walk, type FunctionNode } from '../../syntax/nodes';
import { isDependency } from '../index/shapes';
import type { Crossing } from '../use';
import { touchesFields } from './generic-fields';

export type Call = ts.CallExpression | ts.NewExpression;
type Through = Crossing['through'];

const SERIALISES =
  /^(stringify|parse|json|setItem|getItem|postMessage|persist|createJSONStorage|safeParse|writeJson\w*|readJson\w*)$/;
const REFLECTS =
  /^(Object\.(keys|values|entries|hasOwn|getOwnProperty\w+|fromEntries|definePropert\w+)|Reflect\.\w+|.*\.(hasOwnProperty|propertyIsEnumerable)\.call|expect(\.\w+)?|assert\.\w+)$/;
/** Generic functions of libraries that keep and hand back values, and never look into them. */
const ONLY_STORES = new RegExp(
  `^(${`use[A-Z]?(State|Reducer|Memo|Ref|Callback|Context|Selector|Dispatch|Shallow|Store|SyncExternalStore|DeferredValue)
    createContext memo forwardRef createSlice configureStore combineReducers createReducer createSelector createAction
    addCase addMatcher create createStore immer produce getState setState subscribe dispatch`
    .split(/\s+/)
    .join('|')})$`,
);

/** An element with its component, or a selector that is combined. Their loose signatures hide nothing. */
export function isOnlyCalled(value: ts.Node): boolean {
  const { parent } = value;
  if (ts.isCallExpression(value) && calleeName(value) === 'createElement') return true;
  if (ts.isArrayLiteralExpression(parent) || ts.isArrowFunction(parent)) return isOnlyCalled(parent);
  if (!ts.isCallExpression(parent)) return false;
  const name = calleeName(parent);
  return name === 'createSelector' || (name === 'createElement' && parent.arguments[0] === value);
}

/** What a call does with the values that it is given or returns, as far as its name tells. */
export function crossingByName(call: Call): Through | undefined {
  const isMethod = !ts.isIdentifier(call.expression);
  if (
    isMethod
      ? SERIALISES.test(calleeName(call) ?? '')
      : /^(persist|persistReducer|persistCombineReducers|stringify)$/.test(calleeName(call) ?? '')
  )
    return 'json';
  return REFLECTS.test(spelling(call.expression)) ? 'reflection' : undefined;
}

/** Whether a call changes an object by a key that the compiler does not check. */
export function writesByKey(call: Call): boolean {
  return /^(Object|Reflect)\.(set|deleteProperty|definePropert\w+)$/.test(spelling(call.expression));
}

/** Whether a call looks at an object's own keys, and not into what they hold. */
export function listsKeysOnly(call: Call): boolean {
  return /^Object\.(keys|values|entries|hasOwn|fromEntries)$/.test(spelling(call.expression));
}

/**
 * A type parameter lets a value through a function whose body the checker knows nothing about for that type:
 * `save<T>(value: T)` compiles whatever it does. Says how such a callee may look inside, if it may.
 */
export function crossingInGeneric(
  call: Call,
  checker: Checker,
  fields: ReadonlySet<string>,
  knowsType: (callee: FunctionNode) => boolean,
): Through | undefined {
  const handle =
    checker.getResolvedSignature(call).declaration ??
    (ts.isNewExpression(call) ? checker.getTypeAtLocation(call).getSymbol()?.declarations[0] : undefined);
  if (!handle) return undefined;
  if (isDependency(handle.path)) {
    const isStandard = /\/lib\.(es|scripthost|decorators)[\w.]*\.d\.ts$/.test(handle.path);
    const isStateLibrary = /\/(@types\/react|react|zustand|immer|redux|@reduxjs\/toolkit|reselect)\//.test(
      handle.path,
    );
    const name = calleeName(call) ?? '';
    const isSafe =
      isStandard ||
      name === 'structuredClone' ||
      ONLY_STORES.test(name) ||
      (isStateLibrary && !/^(devtools|createAsyncThunk|query|mutation)$/.test(name));
    return isSafe ? undefined : 'library';
  }
  const declaration = handle.resolve();
  if (!declaration) return undefined;
  if (/\.[cm]?jsx?$/.test(handle.path)) return 'unchecked';
  if (declaration.getSourceFile().isDeclarationFile) return 'library';
  if (isFunction(declaration) && knowsType(declaration)) return undefined;
  const generic = ts.findAncestor(
    declaration,
    (node) => 'typeParameters' in node && node.typeParameters !== undefined,
  );
  return (
    generic && (crossingIn(generic) ?? (touchesFields(generic, fields, checker) ? 'structural' : undefined))
  );
}

/** Generic code is trusted where it casts nothing, and calls nothing but its own parameters and members. */
function crossingIn(generic: ts.Node): Through | undefined {
  let found: Through | undefined = /\bany\b/.test(generic.getText()) ? 'any' : undefined;
  const own = new Set<string>([
    'Map',
    'Set',
    'Array',
    'Promise',
    'Error',
    'structuredClone',
    'setTimeout',
    'clearTimeout',
  ]);
  walk(generic, (node) => {
    if (ts.isParameterDeclaration(node) || ts.isVariableDeclaration(node)) own.add(node.name.getText());
  });
  if (isFunction(generic)) for (const { name } of generic.parameters) own.add(name.getText());
  walk(generic, (node) => {
    if (ts.isAsExpression(node) && node.type.getText() !== 'const') found ??= 'cast';
    if (ts.isForInStatement(node)) found ??= 'reflection';
    if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) return;
    const [root = ''] = spelling(node.expression).split(/[.([]/);
    const isOwn =
      root === 'this' || root === '' || own.has(root) || !node.arguments?.length || ONLY_STORES.test(root);
    found = crossingByName(node) ?? found ?? (isOwn ? undefined : 'any');
  });
  return found;
}
