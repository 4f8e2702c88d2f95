import * as ts from 'typescript/ast';
import { all, ObjectFlags, type APIRequestGenerator, type Type } from 'typescript/sync';
import type { Source } from '../../project/codebase';
import type { Subject } from '../../subjects/subject';
import { append, syntaxOf, type ValueLiteral } from '../../syntax/file-syntax';
import {
  calleeName,
  carrier,
  isAssignment,
  isCast,
  returnedFrom,
  spelling,
  wrapped,
} from '../../syntax/nodes';
import type { Construction, Use } from '../use';
import { isAssignCall } from './member-uses';
import { namesIn, partsOf } from './parts';
import type { Shape, Shapes } from './shapes';
import { storeTypeOf } from './store-literals';
import type { ValueFlow } from './value-flow';

type Found = readonly [Subject, Use];

/** Finds the object literals and JSX attributes that build or patch a subject. */
export class LiteralIndex {
  private readonly subjectsByField = new Map<string, Subject[]>();
  private readonly definedBy = new Map<ts.Node, Subject[]>();
  private readonly fitsAny = new Map<string, boolean>();

  constructor(
    subjects: readonly Subject[],
    private readonly flow: ValueFlow,
    private readonly shapes: Shapes,
  ) {
    for (const subject of subjects) {
      for (const { name } of subject.fields) append(this.subjectsByField, name, subject);
      for (const holder of new Set(subject.fields.map(({ declaration }) => declaration.parent))) {
        if (ts.isObjectLiteralExpression(holder)) append(this.definedBy, holder, subject);
      }
    }
  }

  *usesIn(source: Source): APIRequestGenerator<Found[]> {
    const literals = syntaxOf(source.ast).literals.filter((literal) => this.mayMatter(literal));
    return (yield* all(...literals.map((literal) => this.usesOf(literal, source)))).flat();
  }

  private *usesOf(node: ValueLiteral, source: Source): APIRequestGenerator<Found[]> {
    const { checker } = source;
    const context = storeTypeOf(node, checker) ?? (yield* checker.getContextualType.gen(node));
    yield* this.shapes.fetch([context]);
    const shapes = this.shapes.of(context);
    if (
      shapes.length > 0 ||
      !ts.isObjectLiteralExpression(node) ||
      (isSettled(context) && !isPassedOn(node))
    ) {
      const fitting = shapes.length > 1 ? shapes.filter((shape) => fits(node, shape.subject, shape)) : shapes;
      return fitting.map((shape) => [shape.subject, this.typedUse(node, shape, source)]);
    }
    return (yield* this.reachedBy(node, source)).map((subject) => {
      const parts = partsOf(node, { subject, shapes: this.shapes, checker });
      return [subject, { kind: 'construction', node, parts, typedBy: 'flow' }];
    });
  }

  private mayMatter(literal: ValueLiteral): boolean {
    const { names, isOpen } = namesIn(literal);
    if (!isOpen && names.length > 0 && !names.some((name) => this.subjectsByField.has(name))) return false;
    if (ts.isJsxAttributes(literal)) return !/^<\s*[a-z][\w-]*[\s/>]/.test(literal.parent.getText());
    const { parent } = literal;
    const isPattern = ts.isBinaryExpression(parent) && parent.left === literal && isAssignment(parent);
    // These are parts of a larger construction.
    const holder = carrier(literal).parent;
    const isMerged = ts.isSpreadAssignment(holder) || ts.isJsxSpreadAttribute(holder) || isAssignCall(holder);
    // In `const { a } = value ?? {}`, the empty object is no value of the type.
    const isStandIn =
      names.length === 0 && carrier(literal) !== literal && ts.isVariableDeclaration(holder) && !holder.type;
    return !isPattern && !isMerged && !isStandIn && !isSchemaShape(literal);
  }

  private typedUse(node: ValueLiteral, { subject, fit, without }: Shape, { checker }: Source): Use {
    const parts = partsOf(node, { subject, shapes: this.shapes, checker });
    if (fit === 'partial' || isMergedIn(node, without.length > 0)) {
      return { kind: 'write', node, owner: '', parts };
    }
    const isAsserted = isCast(wrapped(node)) && !/\bas\s+const$/.test(wrapped(node).getText());
    const typedBy: Construction['typedBy'] = isAsserted ? 'cast' : fit === 'whole' ? 'context' : 'derived';
    return { kind: 'construction', node, parts, typedBy, without };
  }

  /** The subjects that a literal without a context becomes: it defines them, or it is passed on as one. */
  private *reachedBy(literal: ts.ObjectLiteralExpression, source: Source): APIRequestGenerator<Subject[]> {
    const { names, isOpen } = namesIn(literal);
    const mayBe = (subject: Subject): boolean =>
      subject.kind !== 'class' && names.length > 0 && fits(literal, subject);
    const defined = this.definedBy.get(literal)?.filter(mayBe) ?? [];
    const isOther = (subject: Subject): boolean => !defined.includes(subject) && mayBe(subject);
    const key = JSON.stringify([names, isOpen, defined.length]);
    const fitsOther =
      this.fitsAny.get(key) ?? names.some((name) => this.subjectsByField.get(name)?.some(isOther));
    this.fitsAny.set(key, fitsOther);
    const reached = fitsOther ? yield* this.flow.subjectsReachedBy(literal, source) : [];
    return [...defined, ...[...reached].filter(isOther)];
  }
}

/** The fields of `z.object({…})` declare a type. They are not a value of it. */
function isSchemaShape({ parent }: ts.ObjectLiteralExpression): boolean {
  if (!ts.isCallExpression(parent)) return false;
  const name = calleeName(parent) ?? '';
  return /^(object|(strict|loose)Object)$/.test(name) || (name === 'extend' && parent.arguments.length === 1);
}

/** `Object.freeze` returns the literal, and `push` onto a list without an annotation takes it as `any`. */
function isPassedOn({ parent }: ts.ObjectLiteralExpression): boolean {
  return ts.isCallExpression(parent) && /^(freeze|push)$/.test(calleeName(parent) ?? '');
}

/** Whether a context gives a literal another type for good. One inferred from the literal itself does not. */
function isSettled(context: Type | undefined): boolean {
  if (!context || context.isTypeParameter()) return false;
  if (context.isUnionType()) return context.getTypes().every(isSettled);
  if (!context.isObjectType()) return true;
  // Widening a literal's type takes its flag away, and leaves its symbol.
  const isAnonymous = (context.objectFlags & ObjectFlags.Anonymous) !== 0;
  return (
    (context.objectFlags & ObjectFlags.ObjectLiteral) === 0 &&
    !(isAnonymous && context.getSymbol()?.name === '__object')
  );
}

function fits(literal: ValueLiteral, subject: Subject, shape?: Shape): boolean {
  const { names, isOpen } = namesIn(literal);
  const hasRequired = subject.fields.every(
    ({ name, optional }) => optional || names.includes(name) || shape?.without.includes(name),
  );
  const known = names.filter((name) => subject.fields.some((field) => field.name === name));
  const hasStrangers = known.length * 2 <= names.length && names.length > 0 && shape?.fit !== 'derived';
  return (hasRequired || isOpen || shape?.fit === 'partial') && !hasStrangers;
}

/** A class component's `setState` always merges. Another setter does where it takes only some of the fields. */
function isMergedIn(literal: ValueLiteral, lacksFields: boolean): boolean {
  const value = carrier(literal);
  const call = (returnedFrom(value) ?? value).parent;
  const setter = ts.isCallExpression(call) ? spelling(call.expression) : '';
  return setter === 'this.setState' || (lacksFields && /\.setState$|(^|\.)(update|patch)\w*$/.test(setter));
}
