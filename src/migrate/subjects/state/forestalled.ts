// Before:  if (isDark) this.colors = dark;
//          else this.colors = light;
//          this.key = key;
// After:   if (isDark) this.state = { colors: dark, key };
//          else this.state = { colors: light, key };
import * as ts from 'typescript/ast';
import { commentsAbove, commentsBeside } from '../../text/comments';
import { listsStatements } from '../../text/statements';
import { lastOf, type Run } from './change';
import { statementOf } from './runs';
import type { Scene } from './scene';

/** Whether every way to a run ends in a write that has made it already. One with a comment stays, and so does the comment. */
export function isForestalled(scene: Scene, run: Run): boolean {
  return !hasComment(run) && endsInIt(scene, run, statementsBefore(run));
}

/** The `if` just above a run, where its one branch has made the run already. The run is then its `else`. */
export function forestallingIf(scene: Scene, run: Run): ts.IfStatement | undefined {
  const [own, above] = [statementOf(run.changes[0]), statementsBefore(run).at(-1)];
  if (!own || !above || run.changes.length > 1 || !ts.isIfStatement(above)) return undefined;
  const isBare = !hasComment(run) && commentsBeside(above).length === 0;
  const { thenStatement, elseStatement } = above;
  return isBare && !elseStatement && ts.isBlock(thenStatement) && endsInIt(scene, run, [thenStatement])
    ? above
    : undefined;
}

function hasComment({ changes }: Run): boolean {
  return changes
    .flatMap((change) => statementOf(change) ?? [])
    .some((statement) => commentsAbove(statement).length + commentsBeside(statement).length > 0);
}

function statementsBefore({ changes: [first] }: Run): ts.Node[] {
  const statement = statementOf(first);
  const before: ts.Node[] = [];
  if (statement && listsStatements(statement.parent))
    statement.parent.forEachChild((child) => {
      if (child.end <= statement.pos) before.push(child);
    });
  return before;
}

function endsInIt(scene: Scene, run: Run, statements: readonly ts.Node[]): boolean {
  const last = statements.findLast((statement) => !scene.quiet.isIndifferent(statement));
  if (!last) return false;
  if (ts.isBlock(last)) return endsInIt(scene, run, [...last.statements]);
  if (ts.isIfStatement(last))
    return [last.thenStatement, last.elseStatement].every(
      (branch) => branch && endsInIt(scene, run, [branch]),
    );
  const earlier = scene.runs.find((other) => statementOf(lastOf(other)) === last);
  return [...run.changes, ...run.anticipated].every((change) => earlier?.anticipated.includes(change));
}
