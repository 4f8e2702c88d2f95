import type { AuditRequests } from '../audit/report';
import type { CheckRequests } from '../checks/report';
import type { Choices } from '../model/plan';
import type { Progress, Requests as AnalysisRequests } from './requests';

type Requests = AnalysisRequests &
  CheckRequests &
  AuditRequests & {
    /** The files whose types may have a leak in this one. */
    imports: { params: { readonly file: string }; result: { readonly files: readonly string[] } };
  };

export type Method = keyof Requests;
export type Params<K extends Method> = Requests[K]['params'];
export type Result<K extends Method> = Results[K];

type Results = { [K in Method]: Requests[K]['result'] } & {
  /** `unparsed` is set where one file was asked for, and it has a syntax error. */
  scan: { readonly unparsed?: boolean };
  /** `defaults` are the choices that the config file makes. A front end starts from them. */
  analyze: { readonly defaults: Partial<Choices> };
};

export type Call = { [K in Method]: { readonly method: K; readonly params: Params<K> } }[Method];

/** Both ends come from one build, so messages are not validated. */
export type ToEngine =
  | { readonly kind: 'roots'; readonly roots: readonly string[] }
  | { readonly kind: 'unsaved'; readonly file: string; readonly text: string | undefined }
  | { readonly kind: 'changed'; readonly files: readonly string[] }
  | { readonly kind: 'request'; readonly id: number; readonly call: Call }
  | { readonly kind: 'cancel'; readonly id: number };

export type FromEngine =
  | { readonly kind: 'progress'; readonly id: number; readonly progress: Progress }
  | { readonly kind: 'result'; readonly id: number; readonly result: Result<Method> }
  | { readonly kind: 'refused'; readonly id: number; readonly message: string }
  | { readonly kind: 'failed'; readonly id: number; readonly message: string; readonly stack: string };
