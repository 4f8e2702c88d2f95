import * as ts from 'typescript/ast';
import type { FieldAxis } from '../../../evidence/study';
import { contains, hasModifier } from '../../../syntax/nodes';
import type { Code } from '../../text/edits';
import { rangeOf } from '../../text/expressions';
import { quoted } from '../../text/manner';
import { capitalised, freeName, uncapitalised } from '../../text/names';
import { topicOf } from '../outline';
import { lastOf } from '../state/change';
import type { Group } from '../state/group';
import type { Scene } from '../state/scene';
import { writtenBy } from './changes';

export type Visibility = 'private' | 'protected' | 'public';

/** What the new field is called and who can see it, and the members that the rewrites have asked for. */
export class ClassNames {
  readonly field: string;
  readonly visibility: Visibility;
  /** The union, with its type arguments. */
  readonly type: string;
  /** The fields that stay readable through a getter. */
  readonly getters = new Set<FieldAxis>();
  /** The name of a method that returns the state, if one is needed. */
  snapshot: string | undefined;
  private readonly isTaken: (name: string) => boolean;

  constructor(
    private readonly scene: Scene,
    declaration: ts.ClassLikeDeclaration,
  ) {
    const { group, runs } = scene;
    const { outline, facts } = group;
    for (const axis of group.axes) if (visibilityOf(axis) !== 'private') this.getters.add(axis);
    const writes = runs
      .flatMap((run) => writtenBy(lastOf(run).node) ?? [])
      .filter((node) => !contains(declaration, node) && ts.isPropertyAccessExpression(node));
    const isWrittenOutside = writes.some(({ expression }) => !ts.isThisExpression(expression));
    const isInherited = writes.length > 0 || group.axes.some((axis) => visibilityOf(axis) === 'protected');
    this.visibility = isWrittenOutside ? 'public' : isInherited ? 'protected' : 'private';

    const instance = declaration.name && facts.checkerAt(declaration)?.getTypeAtLocation(declaration);
    const heirs = textsOfHeirs(group);
    const isUnresolved =
      declaration.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) === true;
    this.isTaken = (name) =>
      instance?.getProperty(name) !== undefined ||
      (name === 'state' &&
        isUnresolved &&
        /Component|Element/.test(declaration.heritageClauses?.[0]?.getText() ?? '')) ||
      [declaration.getText(), ...heirs].some((text) =>
        new RegExp(
          `(this\\.|#|(private|protected|public|readonly|get) )${name}\\b|^\\s*${name}[?!]? ?[:=(]`,
          'm',
        ).test(text),
      );
    const isHashed = group.axes.every(({ field }) => field.startsWith('#'));
    const own = uncapitalised(outline.name);
    const isPart = topicOf(group.study.subject, group.axes) !== undefined;
    const name = freeName(isPart ? [own, 'state'] : ['state', own, 'lifecycle'], this.isTaken);
    this.field = isHashed ? `#${name}` : name;
    const passed = outline.typeParameters.map((parameter) => parameter.name).join(', ');
    this.type = passed === '' ? outline.name : `${outline.name}<${passed}>`;
  }

  /** The state of the instance whose field an access names. Brackets reach a private member, so they stay. */
  stateAt(access: ts.AccessExpression): Code {
    const { manner } = this.scene.draft.editsAt(access);
    const dot = access.questionDotToken ? '?.' : '';
    const name = ts.isElementAccessExpression(access)
      ? `${dot}[${quoted(this.field, manner)}]`
      : `${dot || '.'}${this.field}`;
    return [rangeOf(access.expression), name];
  }

  snapshotCall(): string {
    this.snapshot ??= freeName([`current${capitalised(this.field.replace('#', ''))}`], this.isTaken);
    return `.${this.snapshot}()`;
  }
}

/** The files that declare a subclass, or a subclass of one. */
function textsOfHeirs({ codebase, study: { subject } }: Group): string[] {
  const texts = codebase
    .filesThatSee(subject.file, subject.nameNode.getStart())
    .map((file) => codebase.text(file));
  const links = texts.flatMap((text) =>
    [...text.matchAll(/\bclass\b\s*([\w$]*)(?:<[^{]*?>)?\s*extends\s+(?:[\w$]+[.(])*([\w$]+)/g)].map(
      ([, heir = '', base = '']) => ({ heir, base, text }),
    ),
  );
  const family = new Set([subject.name]);
  for (const name of family) for (const { heir, base } of links) if (base === name) family.add(heir);
  return links.filter(({ base }) => family.has(base)).map(({ text }) => text);
}

export function visibilityOf({ field, source: { declaration } }: FieldAxis): Visibility {
  if (field.startsWith('#') || hasModifier(declaration, ts.SyntaxKind.PrivateKeyword)) return 'private';
  return hasModifier(declaration, ts.SyntaxKind.ProtectedKeyword) ? 'protected' : 'public';
}
