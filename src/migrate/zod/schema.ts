import * as ts from 'typescript/ast';
import type { Blocker } from '../../model/plan';
import type { Subject } from '../../subjects/subject';
import { placeOf } from '../../syntax/place';

/** The `z.object({…})` behind a type. */
export interface Schema {
  readonly shape: ts.ObjectLiteralExpression;
  readonly call: ts.CallExpression;
  /** The call with what follows it and belongs on each member, such as `.strict()`. */
  readonly object: ts.CallExpression;
  readonly statement: ts.VariableStatement;
  readonly name: ts.Identifier;
  /** What the file calls the library. */
  readonly z: string;
  /** Zod Mini has functions where Zod has methods. */
  readonly isMini: boolean;
}

/** A call of a method or of a library's function: `target.method(…)`. */
export interface Step {
  readonly call: ts.CallExpression;
  readonly target: ts.Expression;
  readonly method: string;
}

/** Thrown where a schema cannot be split into members that parse as it does. */
export class Unsplittable extends Error {
  readonly blocker: Blocker;

  constructor(node: ts.Node, reason: string, change: string) {
    super(reason);
    this.blocker = { place: placeOf(node), reason, remedy: `${change}, or use the boundary style.` };
  }
}

const SHAPE_TAKERS = /^(object|strictObject|looseObject|extend)$/;
const ON_EACH_MEMBER = /^(strict|strip|passthrough|loose|catchall)$/;
const ON_THE_UNION = /^(describe|meta|register|refine|superRefine|check|readonly|brand)$/;

/** Whether a type is written as `z.infer<typeof schema>`. */
export function isFromZod({ declaration }: Subject): boolean {
  if (!ts.isTypeAliasDeclaration(declaration) || !ts.isTypeReferenceNode(declaration.type)) return false;
  const [argument] = declaration.type.typeArguments ?? [];
  const isInferred = /\b(infer|output|input|TypeOf)$/.test(declaration.type.typeName.getText());
  return isInferred && argument !== undefined && ts.isTypeQueryNode(argument);
}

export function stepOf(node: ts.Node): Step | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  return { call: node, target: node.expression.expression, method: node.expression.name.text };
}

/** The schema that declares some fields of a type, which must be the very schema that the type is inferred from. */
export function schemaOf(subject: Subject, fields: readonly ts.Node[]): Schema {
  const shape = fields[0]?.parent;
  const first = shape && stepOf(shape.parent);
  const stray = fields.find(({ parent }) => parent !== shape);
  if (!shape || !ts.isObjectLiteralExpression(shape) || !first || !SHAPE_TAKERS.test(first.method) || stray) {
    const reason = 'The related fields are not all written in one `z.object({…})`.';
    throw new Unsplittable(stray ?? fields[0] ?? subject.nameNode, reason, 'Write them there');
  }
  let [object, outer] = [first.call, first.call];
  for (let step = stepAround(outer); step; step = stepAround(outer)) {
    if (ON_EACH_MEMBER.test(step.method) && object === outer) object = step.call;
    else if (!ON_THE_UNION.test(step.method)) {
      const reason = `\`.${step.method}()\` would be called on the union, and needs a single object.`;
      throw new Unsplittable(step.call, reason, 'Fold it into the object');
    }
    outer = step.call;
  }
  const variable = outer.parent;
  const statement = variable.parent.parent;
  const name =
    ts.isVariableDeclaration(variable) && ts.isIdentifier(variable.name) ? variable.name : undefined;
  const queried = /typeof\s+(?:[\w$]+\.)*([\w$]+)/.exec(subject.declaration.getText())?.[1];
  if (!name || name.text !== queried || !ts.isVariableStatement(statement)) {
    const reason = `The related fields are declared here, in another schema than the one that \`${subject.name}\` names.`;
    throw new Unsplittable(shape, reason, 'Give this schema a name and a type, and migrate that type');
  }
  const getter = shape.properties.find(ts.isGetAccessorDeclaration);
  if (getter)
    throw new Unsplittable(getter, 'A getter cannot be shared by the members.', 'Use `z.lazy` here');
  return { shape, call: first.call, object, statement, name, ...libraryOf(first) };
}

function stepAround(target: ts.Expression): Step | undefined {
  const step = stepOf(target.parent.parent);
  return step?.target === target ? step : undefined;
}

function libraryOf({ call, target, method }: Step): Pick<Schema, 'z' | 'isMini'> {
  const imported = call
    .getSourceFile()
    .statements.filter(ts.isImportDeclaration)
    .find(({ moduleSpecifier }) => /^['"]@?zod\b/.test(moduleSpecifier.getText()));
  const z =
    method === 'extend' ? /(?:\bas\s+)([\w$]+)|\bz\b(?!\s+as)/.exec(imported?.getText() ?? '') : undefined;
  return {
    z: method === 'extend' ? (z?.[1] ?? 'z') : target.getText(),
    isMini: imported?.moduleSpecifier.getText().includes('mini') === true,
  };
}
