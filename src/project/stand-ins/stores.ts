export const ZUSTAND = `
export interface StoreApi<T> {
  setState(partial: T | Partial<T> | ((state: T) => T | Partial<T>), replace?: false): void;
  setState(state: T | ((state: T) => T), replace: true): void;
  getState(): T;
  getInitialState(): T;
  subscribe(listener: (state: T, previous: T) => void): () => void;
}
export type StateCreator<T, In = [], Out = [], Slice = T> = (set: StoreApi<T>['setState'], get: () => T, store: StoreApi<T>) => Slice;
export type UseBoundStore<S extends StoreApi<any>> = S & {
  (): ReturnType<S['getState']>;
  <U>(selector: (state: ReturnType<S['getState']>) => U): U;
};
export function create<T>(creator: StateCreator<T>): UseBoundStore<StoreApi<T>>;
export function create<T>(): (creator: StateCreator<T>) => UseBoundStore<StoreApi<T>>;
export function createStore<T>(creator: StateCreator<T>): StoreApi<T>;
export function createStore<T>(): (creator: StateCreator<T>) => StoreApi<T>;
export function useStore<T>(store: StoreApi<T>): T;
export function useStore<T, U>(store: StoreApi<T>, selector: (state: T) => U): U;
export default create;
`;

export const ZUSTAND_MIDDLEWARE = `
import type { StateCreator } from 'zustand';
export function persist<T>(creator: StateCreator<T>, options: { partialize?(state: T): unknown; [key: string]: any }): StateCreator<T>;
export function devtools<T>(creator: StateCreator<T>, options?: object): StateCreator<T>;
export function subscribeWithSelector<T>(creator: StateCreator<T>): StateCreator<T>;
`;

export const REDUX_TOOLKIT = `
export type PayloadAction<P = void, T extends string = string> = { payload: P; type: T };
export type Draft<T> = T;
export type Reducer<S = any, A = any> = (state: S | undefined, action: A) => S;
export type CaseReducer<S = any, A = any> = (state: S, action: A) => S | void;
export interface ActionReducerMapBuilder<S> {
  addCase(action: any, reducer: CaseReducer<S>): this;
  addMatcher(matches: any, reducer: CaseReducer<S>): this;
  addDefaultCase(reducer: CaseReducer<S>): {};
}
type Creator<R> = R extends { prepare(...input: infer I): infer A } ? (...input: I) => A
  : R extends (state: any) => any ? () => PayloadAction<undefined>
  : R extends (state: any, action: infer A) => any ? (payload: A extends { payload: infer P } ? P : any) => A
  : any;
export function createSlice<
  S,
  R extends Record<string, CaseReducer<S> | { reducer: CaseReducer<S>; prepare(...input: any[]): any }>,
  Selectors extends Record<string, (state: S, ...rest: any[]) => unknown>,
>(options: {
  name: string;
  reducerPath?: string;
  initialState: S | (() => S);
  reducers: R;
  extraReducers?(builder: ActionReducerMapBuilder<S>): void;
  selectors?: Selectors;
}): {
  name: string;
  reducer: Reducer<S>;
  actions: { [K in keyof R]: Creator<R[K]> };
  selectors: { [K in keyof Selectors]: (state: any, ...rest: any[]) => ReturnType<Selectors[K]> };
  getInitialState(): S;
};
export function createReducer<S>(initial: S | (() => S), build: (builder: ActionReducerMapBuilder<S>) => void): Reducer<S>;
type Reducers<S> = { [K in keyof S]: Reducer<S[K]> };
export function combineReducers<S>(reducers: Reducers<S>): Reducer<S>;
export function configureStore<S>(options: { reducer: Reducer<S> | Reducers<S>; [key: string]: any }): {
  getState(): S;
  dispatch(action: any): any;
  subscribe(listener: () => void): () => void;
};
`;

export const REACT_REDUX = `
export type TypedUseSelectorHook<S> = <R>(selector: (state: S) => R, equal?: (a: R, b: R) => boolean) => R;
export const useSelector: {
  <S = unknown, R = unknown>(selector: (state: S) => R, equal?: (a: R, b: R) => boolean): R;
  withTypes<S>(): TypedUseSelectorHook<S>;
};
`;
