export const REACT = `
export = React;
export as namespace React;
declare namespace React {
  type Key = string | number | bigint;
  interface ReactElement<P = unknown, T = unknown> { type: T; props: P; key: string | null }
  type ReactNode = ReactElement | string | number | bigint | boolean | Iterable<ReactNode> | null | undefined;
  type PropsWithChildren<P = unknown> = P & { children?: ReactNode };
  interface FunctionComponent<P = {}> { (props: P): ReactNode; displayName?: string }
  type FC<P = {}> = FunctionComponent<P>;
  type ComponentClass<P = {}> = new (props: P) => Component<P, any>;
  type ComponentType<P = {}> = ComponentClass<P> | FunctionComponent<P>;
  type ComponentProps<T> = T extends ComponentType<infer P> ? P : any;
  interface RefObject<T> { current: T }
  type MutableRefObject<T> = RefObject<T>;
  type Ref<T> = RefObject<T | null> | ((instance: T | null) => void) | null;
  type ForwardedRef<T> = Ref<T>;
  type Dispatch<A> = (value: A) => void;
  type SetStateAction<S> = S | ((previous: S) => S);
  type Reducer<S, A> = (state: S, action: A) => S;
  type DependencyList = readonly unknown[];
  interface Context<T> {
    Provider: FC<{ value: T; children?: ReactNode }>;
    Consumer: FC<{ children: (value: T) => ReactNode }>;
    (props: { value: T; children?: ReactNode }): ReactNode;
    displayName?: string;
  }

  function useState<S>(initial: S | (() => S)): [S, Dispatch<SetStateAction<S>>];
  function useState<S = undefined>(): [S | undefined, Dispatch<SetStateAction<S | undefined>>];
  function useReducer<S, A extends [] | [any]>(reducer: (state: S, ...action: A) => S, initial: S): [S, (...action: A) => void];
  function useReducer<S, I, A extends [] | [any]>(reducer: (state: S, ...action: A) => S, seed: I, init: (seed: I) => S): [S, (...action: A) => void];
  function useRef<T>(initial: T): RefObject<T>;
  function useRef<T>(initial: T | null): RefObject<T | null>;
  function useRef<T = undefined>(initial?: T): RefObject<T | undefined>;
  function createRef<T>(): RefObject<T | null>;
  function useMemo<T>(compute: () => T, dependencies: DependencyList): T;
  function useCallback<T extends Function>(callback: T, dependencies: DependencyList): T;
  function useDeferredValue<T>(value: T, initial?: T): T;
  function useEffect(effect: () => void | (() => void), dependencies?: DependencyList): void;
  function useLayoutEffect(effect: () => void | (() => void), dependencies?: DependencyList): void;
  function useImperativeHandle<T, R extends T>(ref: Ref<T> | undefined, create: () => R, dependencies?: DependencyList): void;
  function useSyncExternalStore<S>(subscribe: (notify: () => void) => () => void, get: () => S, getOnServer?: () => S): S;
  function useActionState<S, P>(action: (state: Awaited<S>, payload: P) => S | Promise<S>, initial: Awaited<S>): [Awaited<S>, (payload: P) => void, boolean];
  function createContext<T>(initial: T): Context<T>;
  function useContext<T>(context: Context<T>): T;
  function use<T>(usable: Context<T> | PromiseLike<T>): T;
  function memo<P extends object>(component: ComponentType<P>, equal?: (before: Readonly<P>, after: Readonly<P>) => boolean): FC<P>;
  function forwardRef<T, P = {}>(render: (props: P, ref: ForwardedRef<T>) => ReactNode): FC<P & { ref?: Ref<T> }>;
  function lazy<T extends ComponentType<any>>(load: () => Promise<{ default: T }>): T;
  function createElement<P extends {}>(type: ComponentType<P> | string, props?: (P & { key?: Key }) | null, ...children: ReactNode[]): ReactElement<P>;
  const Fragment: FC<{ children?: ReactNode }>;

  class Component<P = {}, S = {}> {
    constructor(props: P);
    readonly props: Readonly<P>;
    state: Readonly<S>;
    setState<K extends keyof S>(
      state: ((state: Readonly<S>, props: Readonly<P>) => Pick<S, K> | S | null) | Pick<S, K> | S | null,
      done?: () => void,
    ): void;
    forceUpdate(done?: () => void): void;
    render(): ReactNode;
  }
  class PureComponent<P = {}, S = {}> extends Component<P, S> {}

  namespace JSX {
    type ElementType = string | ((props: any) => unknown) | (new (props: any) => unknown);
    interface Element extends ReactElement<any, any> {}
    interface ElementAttributesProperty { props: {} }
    interface ElementChildrenAttribute { children: {} }
    interface IntrinsicAttributes { key?: Key | null }
    interface IntrinsicClassAttributes<T> { ref?: Ref<T> }
    interface IntrinsicElements { [name: string]: any }
  }
}
`;

export const JSX_RUNTIME = `export { JSX, Fragment } from 'react';\n`;
