import * as ts from 'typescript/ast';
import { ABSENT } from '../../../model/axis';
import { stemOf, wordsOf as partsOf } from '../../../model/vocabulary';
import { constantOf } from '../../../syntax/nodes';
import { capitalised, uncapitalised, wordsOf } from '../../text/names';
import { choiceCode, objectCode, type Choice } from '../../text/objects';
import type { Member } from '../../union/layout';
import { evaluatedBy, finalChanges, type Run } from '../state/change';
import { declareAbove, localTypesAt, withAliasComments } from '../state/declare';
import { firstRows } from '../state/fit';
import { cubeOf, variantOf, type Row } from '../state/group';
import { declarationsOf } from '../state/layout';
import { constantProperties } from '../state/next-state';
import { typedLabels } from '../state/outcomes';
import { topStatementOf, type Scene } from '../state/scene';
import type { Hooks } from './find';
import type { Renders } from './renders';
import type { RoundTrip } from './round-trips';

const LONGEST_NAME = 22;
/** A partial update that can give more members than this stays one spread, at the cost of a shared constant. */
const MOST_BRANCHES = 2;

/** The names that a component's new state goes by, and the declarations of those outside it. */
export class HookNames {
  readonly state: string;
  readonly setter: string;
  /** The parameter of an updater. */
  readonly current: string;
  /** The union, with its type arguments. */
  readonly type: string;
  private readonly constants = new Map<Member, string>();
  /** The names of the shared updaters, by their code. */
  private readonly updaters = new Map<string, string>();

  constructor(
    private readonly scene: Scene,
    private readonly hooks: Hooks,
    readonly shared: ReadonlySet<Member>,
    readonly renders: Renders,
    /** A first state without data that updates return to, in a member that can have data. */
    private readonly home: Row | undefined,
  ) {
    const { draft, group } = scene;
    const { outline, study } = group;
    const { declaration, fields, name } = study.subject;
    const long = uncapitalised(
      outline.name.length > LONGEST_NAME
        ? outline.name.replace(/^.*(?=[A-Z][a-z]+State$)/, '')
        : outline.name,
    );
    const isOwnName = outline.name.toLowerCase().startsWith(name.replace(/^use/, '').toLowerCase());
    const isPlain =
      (isOwnName || fields.length === group.axes.length) && !wordsOf(declaration.getText()).has('setState');
    this.state = draft.newVariable(declaration, isPlain ? ['state', long] : [long]);
    this.setter = draft.newVariable(declaration, [`set${capitalised(this.state)}`]);
    this.current = draft.newVariable(declaration, ['current', 'previous']);
    const passed = outline.typeParameters.map((parameter) => parameter.name).join(', ');
    this.type = passed === '' ? outline.name : `${outline.name}<${passed}>`;
  }

  readonly constantFor = (member: Member): string | undefined =>
    this.shared.has(member) ? this.nameOf(member) : undefined;

  /** React can run an updater again, and a new object from that would cost a render. */
  readonly constantAt = (row: Row, isFirst: boolean): string | undefined => {
    const { group, layout } = this.scene;
    const member = variantOf(row, layout.members);
    if (!member || row === this.home) return member && this.nameOf(member);
    const isWanted = isFirst ? this.constants.has(member) : !this.renders.areSilent;
    return isWanted && constantProperties(this.scene, member, group.outline.manner)
      ? this.nameOf(member)
      : undefined;
  };

  private nameOf(member: Member): string {
    const { draft, group } = this.scene;
    const shouted = (text: string): string => partsOf(text).join('_').toUpperCase();
    const own = /^not[A-Z]/.test(member.name) ? 'idle' : member.name;
    const long = [...new Set([...partsOf(group.outline.name.replace(/State$/, '')), ...partsOf(own)])]
      .join('_')
      .toUpperCase();
    const file = group.study.subject.declaration.getSourceFile();
    const name =
      this.constants.get(member) ??
      draft.newVariable(file, this.state === 'state' ? [shouted(own), long] : [long]);
    this.constants.set(member, name);
    return name;
  }

  /** A function outside the component that makes the next state. A union that is generic or local cannot have one. */
  updaterFor(run: Run, choice: Choice): string | undefined {
    const { draft, group } = this.scene;
    if (this.isLocal() || group.outline.typeParameters.length > 0) return undefined;
    const file = group.study.subject.declaration.getSourceFile();
    const edits = draft.editsAt(file);
    const { indent } = edits.manner;
    const code = edits.textOf(choiceCode(choice, { edits, before: indent, indent }));
    const words = finalChanges(run).map((change) => {
      const value = evaluatedBy(change);
      return `${value && constantOf(value)?.value ? 'With' : 'Without'}${stemOf(change.axis.field).map(capitalised).join('')}`;
    });
    const tag = finalChanges(run).find(({ axis }) => axis.kind === 'tag');
    const [label] = tag ? typedLabels(group, tag).filter((one) => one !== ABSENT) : [];
    const short = label ? `to${partsOf(label).map(capitalised).join('')}` : words.slice(0, 2).join('');
    const name =
      this.updaters.get(code) ??
      draft.newVariable(file, [uncapitalised(short), uncapitalised(words.join(''))]);
    this.updaters.set(code, name);
    return name;
  }

  /** Whether the union mentions something that only the component can name. */
  private isLocal(): boolean {
    const { group, layout } = this.scene;
    const [first] = this.hooks.all;
    const generic = group.outline.typeParameters.map(({ name }) => name);
    const words = wordsOf(declarationsOf(group.outline, layout));
    return (
      first !== undefined &&
      (words.has('typeof') ||
        localTypesAt(first.statement).some((name) => words.has(name) && !generic.includes(name)))
    );
  }

  /** Call it last, when it is known which constants are used. */
  declare(): void {
    const { draft, group, layout } = this.scene;
    const { outline, study } = group;
    const [first] = this.hooks.all;
    const union = withAliasComments(group, declarationsOf(outline, layout));
    const isLocal = this.isLocal();
    const top = firstToRun(topStatementOf(study.subject.declaration));
    const edits = draft.editsAt(top);
    const constants = layout.members.flatMap((member) => {
      const name = this.constants.get(member);
      const isTyped = !isLocal && outline.typeParameters.length === 0;
      const before = `const ${name}${isTyped ? `: ${outline.name}` : ''} = `;
      const only = this.home && !this.shared.has(member) ? { ...member, when: cubeOf(this.home) } : member;
      const literal = objectCode(constantProperties(this.scene, only, edits.manner) ?? [], {
        edits,
        before,
        indent: '',
      });
      return name === undefined
        ? []
        : [`${before}${edits.textOf(literal)}${isTyped ? '' : ' as const'}${edits.manner.semicolon}`];
    });
    const { indent, semicolon } = edits.manner;
    const updaters = [...this.updaters].map(
      ([code, name]) =>
        `const ${name} = (${this.current}: ${outline.name}): ${outline.name} =>\n${indent}${code.startsWith('{') ? `(${code})` : code}${semicolon}`,
    );
    const atTop = [
      ...(isLocal ? [] : [union]),
      ...(constants.length > 0 ? [constants.join('\n')] : []),
      ...updaters,
    ];
    if (atTop.length > 0) declareAbove(draft, top, atTop);
    if (isLocal && first) declareAbove(draft, first.statement, [union]);
  }
}

/**
 * The members that are one shared object, so that setting one again does not cause a render. They have no data.
 * One that only partial updates lead to needs no such object, since those compare what they set.
 */
export function sharedMembers(scene: Scene, trips: readonly RoundTrip[], renders: Renders): Set<Member> {
  const { layout, group, runs, flow } = scene;
  const reach = runs.map((run) => {
    const rows = [...flow.rowsBefore(run)].flatMap((row) => flow.outcomesOf(run, row));
    const members = new Set(rows.map((row) => variantOf(row, layout.members)));
    return { members, isWhole: new Set(rows).size === 1 || finalChanges(run).length === group.axes.length };
  });
  const isWanted = (member: Member): boolean => {
    const leading = reach.filter(({ members }) => members.has(member));
    const pays =
      leading.some(({ isWhole }) => isWhole) &&
      (renders.areSilent ||
        leading.every(({ isWhole, members }) => isWhole || members.size <= MOST_BRANCHES));
    return pays || layout.discriminant !== undefined || trips.some((trip) => trip.member === member);
  };
  return new Set(
    layout.members.filter(
      (member) => isWanted(member) && constantProperties(scene, member, group.outline.manner),
    ),
  );
}

/** The first state, where it has no data and an update spells it out again. Its constant only saves repeating it. */
export function homeOf(scene: Scene, initial: Run, renders: Renders): Row | undefined {
  const { group, layout, runs, flow } = scene;
  const [row, ...others] = firstRows(group, initial);
  const member = row && others.length === 0 ? variantOf(row, layout.members) : undefined;
  if (!row || !member || !renders.areSilent) return undefined;
  const isRepeated = runs.some((run) =>
    [...flow.all].every((from) => flow.outcomesOf(run, from).every((to) => to === row)),
  );
  return isRepeated && constantProperties(scene, { ...member, when: cubeOf(row) }, group.outline.manner)
    ? row
    : undefined;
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
