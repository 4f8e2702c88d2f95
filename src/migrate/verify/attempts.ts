import * as ts from 'typescript/ast';
import { contains, enclosingFunction } from '../../syntax/nodes';

/**
 * How far from a rewrite an error can be its fault.
 * - `statement`: a repair, tried for an error in the same statement.
 * - `distant`: a repair of something whose errors show where the value is used.
 * - `optional`: a clean-up, given up for an error that no repair answers.
 */
export type Reach = 'statement' | 'distant' | 'optional';

interface Site {
  readonly node: ts.Node;
  readonly reach: Reach;
  readonly step: () => void;
}

/** Remembers, across the drafts of one plan, which way each rewrite has come to try. */
export class Attempts {
  private readonly failed = new Map<ts.Node, Set<string>>();
  private open: Site[] = [];

  beginDraft(): void {
    this.open = [];
  }

  /** The first of the ways that has not failed, or else the last. */
  pick<Way extends string>(node: ts.Node, ways: readonly [Way, ...Way[]], reach: Reach): Way {
    const left = ways.filter((way) => !this.hasGivenUp(node, way));
    const [way = ways.at(-1) ?? ways[0]] = left;
    if (left.length > 1) this.open.push({ node, reach, step: () => this.giveUp(node, way) });
    return way;
  }

  /** Makes an error at one more node count against the rewrite of another. */
  share(node: ts.Node, owner: ts.Node): void {
    this.open.push(...this.open.filter((site) => site.node === owner).map((site) => ({ ...site, node })));
  }

  /** Whether a clean-up is still to be tried. */
  allows(node: ts.Node, cleanUp: string): boolean {
    return this.pick(node, [cleanUp, 'leave'], 'optional') === cleanUp;
  }

  giveUp(node: ts.Node, way: string): void {
    this.failed.set(node, new Set([...(this.failed.get(node) ?? []), way]));
  }

  retry(node: ts.Node, way: string): void {
    this.failed.get(node)?.delete(way);
  }

  hasGivenUp(node: ts.Node, way: string): boolean {
    return this.failed.get(node)?.has(way) === true;
  }

  /** Moves on the rewrites close to an error. False where none is left. */
  answerNearby(error: ts.Node): boolean {
    const statement = statementAround(error);
    const repairs = this.open.filter(({ reach }) => reach !== 'optional');
    const cleanUps = this.open.filter(({ reach }) => reach === 'optional');
    const around = repairs.filter(({ node }) => contains(node, error));
    return stepFirst([
      around.filter(({ node }) => !around.some((other) => other.node !== node && contains(node, other.node))),
      repairs.filter(({ node }) => contains(statement, node)),
      cleanUps.filter(({ node }) => contains(statement, node)),
      repairs.filter(
        ({ node, reach }) =>
          reach === 'distant' && contains(scopeOf(node), error) && !ts.isSourceFile(scopeOf(node)),
      ),
      cleanUps.filter(({ node }) => contains(scopeOf(error), node)),
    ]);
  }

  /** Moves on the rewrites that could be at fault from further away. */
  answerFromAfar(error: ts.Node): boolean {
    const inFile = this.open.filter(({ node }) => node.getSourceFile() === error.getSourceFile());
    return stepFirst([
      inFile.filter(({ reach }) => reach === 'distant'),
      this.open.filter(({ reach }) => reach === 'distant'),
      inFile.filter(({ reach }) => reach === 'optional'),
    ]);
  }
}

function stepFirst(tiers: readonly (readonly Site[])[]): boolean {
  const sites = tiers.find((tier) => tier.length > 0) ?? [];
  for (const site of sites) site.step();
  return sites.length > 0;
}

function statementAround(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (above) => ts.isStatement(above) || ts.isClassElement(above)) ?? node;
}

function scopeOf(node: ts.Node): ts.Node {
  return enclosingFunction(node) ?? node.getSourceFile();
}
