import type { SyntaxNode } from '../grammars';
import type { Span } from '../syntax';

/** A copy of a tree-sitter node, without comments. Asking the real one crosses into WebAssembly each time. */
export class Node implements Span {
  readonly children: Node[] = [];

  constructor(
    private readonly source: string,
    readonly type: string,
    readonly field: string | null,
    readonly isNamed: boolean,
    readonly start: number,
    readonly end: number,
  ) {}

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  /** The children that are not punctuation or keywords. */
  get parts(): Node[] {
    return this.children.filter((child) => child.isNamed);
  }

  get(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  all(field: string): Node[] {
    return this.children.filter((child) => child.field === field);
  }

  find(...types: string[]): Node | undefined {
    return this.children.find((child) => types.includes(child.type));
  }

  filter(...types: string[]): Node[] {
    return this.children.filter((child) => types.includes(child.type));
  }

  /** The child that follows the first one of a type. */
  after(type: string): Node | undefined {
    const at = this.children.findIndex((child) => child.type === type);
    return at < 0 ? undefined : this.children[at + 1];
  }

  descendants(...types: string[]): Node[] {
    return this.children.flatMap((child) =>
      types.includes(child.type) ? child : child.descendants(...types),
    );
  }
}

export interface Copy {
  readonly root: Node;
  readonly comments: Span[];
  readonly errors: Span[];
}

export function copyTree(root: SyntaxNode, source: string): Copy {
  const copy: Copy = {
    root: new Node(source, root.type, null, true, 0, source.length),
    comments: [],
    errors: [],
  };
  const { hasError } = root;
  const cursor = root.walk();
  const kinds: Record<number, { type: string; isNamed: boolean }> = {};
  const parents = [copy.root];
  if (root.isError) copy.errors.push({ start: 0, end: source.length });
  for (let more = cursor.gotoFirstChild(); more;) {
    const { nodeTypeId, startIndex: start, endIndex: end } = cursor;
    const { type, isNamed } = (kinds[nodeTypeId] ??= { type: cursor.nodeType, isNamed: cursor.nodeIsNamed });
    if (hasError && (type === 'ERROR' || cursor.nodeIsMissing)) copy.errors.push({ start, end });
    if (type.endsWith('comment')) {
      copy.comments.push({ start, end });
    } else {
      const node = new Node(source, type, cursor.currentFieldName, isNamed, start, end);
      parents.at(-1)?.children.push(node);
      if (cursor.gotoFirstChild()) {
        parents.push(node);
        continue;
      }
    }
    while (more && !cursor.gotoNextSibling()) more = cursor.gotoParent() && parents.pop() !== copy.root;
  }
  cursor.delete();
  return copy;
}
