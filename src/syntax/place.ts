import * as ts from 'typescript/ast';
import type { Place } from '../model/analysis';
import { ancestors, calleeName, isClass, isFunction, nameText, wrapped, type FunctionNode } from './nodes';

const LONGEST_CODE = 160;

export function placeOf(node: ts.Node): Place {
  return placeIn(node.getSourceFile(), node.getStart(), node.end);
}

export function placeIn(ast: ts.SourceFile, start: number, end: number): Place {
  const { line, character } = ast.getLineAndCharacterOfPosition(start);
  const lineStart = start - character;
  const [code = ''] = ast.text.slice(lineStart, start + LONGEST_CODE).split(/[\r\n]/, 1);
  return {
    file: ast.fileName,
    line: line + 1,
    column: character + 1,
    start,
    end,
    code: code.trim().slice(0, LONGEST_CODE),
  };
}

/** The name that a function goes by, also where it is held in a variable or wrapped as `memo(…)` does. */
export function functionName(fn: FunctionNode): ts.Node | undefined {
  if (ts.isConstructorDeclaration(fn)) return undefined;
  if (!ts.isArrowFunction(fn) && !ts.isFunctionExpression(fn)) return fn.name;
  let holder = wrapped(fn).parent;
  while (
    ts.isCallExpression(holder) &&
    /^(memo|forwardRef|useCallback|observer)$/.test(calleeName(holder) ?? '')
  ) {
    holder = wrapped(holder).parent;
  }
  if (ts.isJsxExpression(holder)) holder = holder.parent;
  if (
    ts.isVariableDeclaration(holder) ||
    ts.isPropertyAssignment(holder) ||
    ts.isPropertyDeclaration(holder) ||
    ts.isJsxAttribute(holder)
  ) {
    if (nameText(holder.name)) return holder.name;
  }
  return ts.isFunctionExpression(fn) ? fn.name : undefined;
}

/** Who makes a change, in a word: the reducer's case, the function, or the constant. */
export function actorOf(node: ts.Node): string {
  let variable: string | undefined;
  for (const above of ancestors(node)) {
    if (ts.isCaseClause(above) && /\b(action|event|message|msg|type)\b/i.test(switchedOn(above))) {
      return nameText(above.expression) ?? above.expression.getText();
    }
    if (ts.isConstructorDeclaration(above)) return 'constructor';
    const name = isFunction(above) ? functionName(above) : isClass(above) ? above.name : undefined;
    if (name) return nameText(name) ?? name.getText();
    if (ts.isVariableDeclaration(above)) variable = nameText(above.name) ?? variable;
  }
  return variable ?? 'the module';
}

function switchedOn(clause: ts.CaseClause): string {
  const statement = clause.parent.parent;
  return ts.isSwitchStatement(statement) ? statement.expression.getText() : '';
}

/** The comments above a declaration and at the end of its line, without their markers. */
export function commentsOn(node: ts.Node): string {
  const { text } = node.getSourceFile();
  const afterComma = text[node.end] === ',' ? node.end + 1 : node.end;
  const ranges = [
    ...(ts.getLeadingCommentRanges(text, node.pos) ?? []),
    ...(ts.getTrailingCommentRanges(text, afterComma) ?? []),
  ];
  return ranges
    .map(({ pos, end }) => text.slice(pos, end).replace(/^\/[/*]+|\*\/$|^\s*\*(?!\/)/gm, ''))
    .join(' ')
    .replace(/\s+/g, ' ')
    .trim();
}
