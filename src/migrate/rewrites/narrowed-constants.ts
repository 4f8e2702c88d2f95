// Before:  const initial: Request = { loading: false };
//          let current = initial;
//          const [request, setRequest] = useState(initial);
// After:   let current: Request = initial;
//          const [request, setRequest] = useState<Request>(initial);
import * as ts from 'typescript/ast';
import { calleeName, contains, isAccess, nameText } from '../../syntax/nodes';
import { declarationOf, isConstant, referencesTo } from '../../syntax/scopes';
import type { Migration } from '../migration';
import { rangeOf } from '../text/expressions';
import type { Attempts } from '../verify/attempts';

/** Generic functions whose one type argument is the type of what they will hold. */
const HOLDERS =
  /^(useState|useRef|useImmer|createContext|createSignal|ref|shallowRef|reactive|signal|writable|atom|BehaviorSubject)$/;

/**
 * The compiler narrows a variable of a union type to the member that it is given, and whatever is inferred from
 * it has that member's type alone. `annotation` is the type that a variable without one is about to get.
 */
export function typeUsesOfConstant({ draft }: Migration, literal: ts.Node, annotation?: string): void {
  const variable = literal.parent;
  if (!ts.isVariableDeclaration(variable) || !ts.isIdentifier(variable.name)) return;
  const type = variable.type?.getText() ?? annotation;
  if (type === undefined || !draft.isFirst(variable, 'narrowed')) return;
  const edits = draft.editsAt(variable);
  if (isWidened(draft.attempts, variable)) {
    edits.insert(literal.getStart(), `((): ${type} => (`);
    edits.insert(literal.end, '))()');
    return;
  }
  for (const use of referencesTo(variable).filter((one) => isNarrowedAt(variable, one))) {
    const { parent } = use;
    const call = ts.isCallOrNewExpression(parent) && !parent.typeArguments ? parent : undefined;
    const name = (call && calleeName(call)) ?? '';
    const isFixed: boolean = isConstant(use.parent);
    if (ts.isVariableDeclaration(parent) && !parent.type && !isFixed && ts.isIdentifier(parent.name)) {
      edits.insert(parent.name.end, `: ${type}`);
    } else if (
      call &&
      (HOLDERS.test(name) || (name === 'reduce' && isAccess(call.expression) && call.arguments?.[1] === use))
    ) {
      edits.insert(call.expression.end, `<${type}>`);
    } else if (isInitialStateOfSlice(parent)) {
      draft.replace(parent, [`initialState: (): ${type} => `, rangeOf(use)]);
    }
  }
}

/** The last resort for an error near a narrowed variable: its value comes from a call, which narrows nothing. */
export function widenConstantsNear({ draft, facts }: Migration, error: ts.Node): boolean {
  const statement = ts.findAncestor(error, (above) => ts.isStatement(above)) ?? error;
  const isNear = (variable: ts.VariableDeclaration): boolean =>
    referencesTo(variable).some((use) => {
      const holder = ts.findAncestor(use, ts.isVariableDeclaration);
      const onward = holder && !holder.type && ts.isIdentifier(holder.name) ? referencesTo(holder) : [];
      return isNarrowedAt(variable, use) && [use, ...onward].some((one) => contains(statement, one));
    });
  const variables = facts.study.uses
    .filter(({ kind, node }) => kind === 'construction' && node.getSourceFile() === error.getSourceFile())
    .map(({ node }) => node.parent)
    .filter(ts.isVariableDeclaration)
    .filter((variable) => variable.type && !isWidened(draft.attempts, variable) && isNear(variable));
  for (const variable of variables) draft.attempts.giveUp(variable, 'narrowed');
  return variables.length > 0;
}

function isWidened(attempts: Attempts, variable: ts.VariableDeclaration): boolean {
  return attempts.hasGivenUp(variable, 'narrowed');
}

/** A narrowing reaches into function expressions, but not into what is hoisted or is a member of a class. */
function isNarrowedAt(variable: ts.VariableDeclaration, use: ts.Identifier): boolean {
  const barrier = ts.findAncestor(
    use,
    (above) => ts.isFunctionDeclaration(above) || ts.isClassDeclaration(above),
  );
  return declarationOf(use) === variable && (!barrier || contains(barrier, variable));
}

function isInitialStateOfSlice(property: ts.Node): boolean {
  if (!ts.isPropertyAssignment(property) && !ts.isShorthandPropertyAssignment(property)) return false;
  const call = property.parent.parent;
  return (
    nameText(property.name) === 'initialState' &&
    ts.isCallExpression(call) &&
    /^create\w*Slice$/.test(calleeName(call) ?? '')
  );
}
