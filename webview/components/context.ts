import { createContext, useContext, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import type { Draft } from '../../src/extension/shared/draft';
import type { MatrixScreen } from '../../src/extension/shared/protocol';
import type { Edit } from '../logic/edits';
import type { Entry, Matrix } from '../logic/matrix';
import type { Union } from '../logic/union';

export interface View {
  readonly screen: MatrixScreen;
  readonly matrix: Matrix;
  readonly union: Union;
  readonly draft: Draft;
  /** Returns why the edit was refused, if it was. */
  readonly edit: (edit: Edit) => string | undefined;
  /** The key of the line or rule that is lit up in every part of the view, and in the code. */
  readonly linked: string | undefined;
  readonly link: (entry: Entry | undefined) => void;
}

export const ViewContext = createContext<View | undefined>(undefined);

export function useView(): View {
  const view = useContext(ViewContext);
  if (!view) throw new Error('This part needs a matrix around it.');
  return view;
}

/** The attributes that make an element light up with an entry, and light the entry up in turn. */
export function linking(
  { linked, link }: Pick<View, 'linked' | 'link'>,
  entry: Entry | undefined,
): { 'data-linked'?: true; onPointerEnter?: () => void; onPointerLeave?: () => void } {
  if (!entry) return {};
  return {
    'data-linked': linked === entry.key || undefined,
    onPointerEnter: () => link(entry),
    onPointerLeave: () => link(undefined),
  };
}

export function useWidth(): [RefObject<HTMLDivElement | null>, number] {
  const ref = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const measure = (): void => setWidth(ref.current?.clientWidth ?? 0);
    const observer = new ResizeObserver(measure);
    if (ref.current) observer.observe(ref.current);
    measure();
    return () => observer.disconnect();
  }, []);
  return [ref, width];
}
