import type * as ts from 'typescript/ast';
import { lastOf, type Run } from '../state/change';
import type { Group } from '../state/group';
import { isSpareRenderSilent } from './spare-renders';
import { isOccasional } from './triggers';

/** React skips the render where a value is set to what it was, but not for a new object. This tells where that matters. */
export class Renders {
  private silence: boolean | undefined;
  private readonly occasional = new Map<ts.Node, boolean>();

  constructor(private readonly group: Group) {}

  /** Whether a render that changes nothing runs no effect. */
  get areSilent(): boolean {
    return (this.silence ??= isSpareRenderSilent(this.group));
  }

  /** Whether an update that changes nothing must leave the state the same object. */
  mustSkip(run: Run): boolean {
    if (!this.areSilent) return true;
    const { node } = lastOf(run);
    const answer = this.occasional.get(node) ?? isOccasional(this.group, node);
    this.occasional.set(node, answer);
    return !answer;
  }
}
