import * as ts from 'typescript/ast';
import { wordsOf as partsOf } from '../../../model/vocabulary';
import { capitalised, uncapitalised, wordsOf } from '../../text/names';
import { objectCode } from '../../text/objects';
import type { Member } from '../../union/layout';
import { finalChanges } from '../state/change';
import { declareAbove, localTypesAt } from '../state/declare';
import { variantOf } from '../state/group';
import { declarationsOf } from '../state/layout';
import { constantProperties } from '../state/next-state';
import { topStatementOf, type Scene } from '../state/scene';
import type { Hooks } from './find';
import type { RoundTrip } from './round-trips';

/** The names that a component's new state goes by, and the declarations of those outside it. */
export class HookNames {
  readonly state: string;
  readonly setter: string;
  /** The parameter of an updater. */
  readonly current: string;
  /** The union, with its type arguments. */
  readonly type: string;
  private readonly constants = new Map<Member, string>();

  constructor(
    private readonly scene: Scene,
    private readonly hooks: Hooks,
    readonly shared: ReadonlySet<Member>,
  ) {
    const { draft, group } = scene;
    const { outline, study } = group;
    const { declaration, fields, name } = study.subject;
    const long = uncapitalised(outline.name);
    const isOwnName = outline.name.toLowerCase().startsWith(name.replace(/^use/, '').toLowerCase());
    const isPlain =
      (isOwnName || fields.length === group.axes.length) && !wordsOf(declaration.getText()).has('setState');
    this.state = draft.newVariable(declaration, isPlain ? ['state', long] : [long]);
    this.setter = draft.newVariable(declaration, [`set${capitalised(this.state)}`]);
    this.current = draft.newVariable(declaration, ['current', 'previous']);
    const passed = outline.typeParameters.map((parameter) => parameter.name).join(', ');
    this.type = passed === '' ? outline.name : `${outline.name}<${passed}>`;
  }

  readonly constantFor = (member: Member): string | undefined => {
    const { draft, group } = this.scene;
    if (!this.shared.has(member)) return undefined;
    const shouted = (text: string): string => partsOf(text).join('_').toUpperCase();
    const long = `${shouted(group.outline.name.replace(/State$/, ''))}_${shouted(member.name)}`;
    const file = group.study.subject.declaration.getSourceFile();
    const name =
      this.constants.get(member) ??
      draft.newVariable(file, this.state === 'state' ? [shouted(member.name), long] : [long]);
    this.constants.set(member, name);
    return name;
  };

  /** Call it last, when it is known which constants are used. */
  declare(): void {
    const { draft, group, layout } = this.scene;
    const { outline, study } = group;
    const [first] = this.hooks.all;
    const union = declarationsOf(outline, layout);
    const generic = outline.typeParameters.map(({ name }) => name);
    const words = wordsOf(union);
    const isLocal =
      first !== undefined &&
      (words.has('typeof') ||
        localTypesAt(first.statement).some((name) => words.has(name) && !generic.includes(name)));
    const top = firstToRun(topStatementOf(study.subject.declaration));
    const edits = draft.editsAt(top);
    const constants = layout.members.flatMap((member) => {
      const name = this.constants.get(member);
      const isTyped = !isLocal && generic.length === 0;
      const before = `const ${name}${isTyped ? `: ${outline.name}` : ''} = `;
      const literal = objectCode(constantProperties(this.scene, member, edits.manner) ?? [], {
        edits,
        before,
        indent: '',
      });
      return name === undefined
        ? []
        : [`${before}${edits.textOf(literal)}${isTyped ? '' : ' as const'}${edits.manner.semicolon}`];
    });
    const atTop = [...(isLocal ? [] : [union]), ...(constants.length > 0 ? [constants.join('\n')] : [])];
    if (atTop.length > 0) declareAbove(draft, top, atTop);
    if (isLocal) declareAbove(draft, first.statement, [union]);
  }
}

/**
 * The members that are one shared object, so that setting one again does not cause a render. They have no data.
 * One that only partial updates lead to needs no such object, since those compare what they set.
 */
export function sharedMembers(scene: Scene, trips: readonly RoundTrip[]): Set<Member> {
  const { layout, group, runs, flow } = scene;
  const targets = runs.flatMap((run) => {
    const reached = new Set([...flow.rowsBefore(run)].flatMap((row) => flow.outcomesOf(run, row)));
    return reached.size === 1 || finalChanges(run).length === group.axes.length ? [...reached] : [];
  });
  const isWanted = (member: Member): boolean =>
    layout.discriminant !== undefined ||
    targets.some((row) => variantOf(row, [member])) ||
    trips.some((trip) => trip.member === member);
  return new Set(
    layout.members.filter(
      (member) => isWanted(member) && constantProperties(scene, member, group.outline.manner),
    ),
  );
}

/** A function can be called above its declaration, and the constants must exist by then. */
function firstToRun(statement: ts.Node): ts.Node {
  const name = ts.isFunctionDeclaration(statement) ? statement.name?.text : undefined;
  const { statements } = statement.getSourceFile();
  const earlier = statements.filter(({ end }) => end <= statement.pos);
  const isMentioned = name !== undefined && earlier.some((other) => wordsOf(other.getText()).has(name));
  const runsCode = (other: ts.Node): boolean =>
    ts.isExpressionStatement(other) ||
    (ts.isVariableStatement(other) &&
      other.declarationList.declarations.some(
        ({ initializer }) => initializer && ts.isCallExpression(initializer),
      ));
  const isDirective = (other: ts.Node): boolean =>
    ts.isExpressionStatement(other) && ts.isStringLiteral(other.expression);
  return (
    (isMentioned ? earlier.find((other) => runsCode(other) && !isDirective(other)) : undefined) ?? statement
  );
}
