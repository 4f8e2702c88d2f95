import type { Order } from '../api';

export interface OrdersState {
  isLoading: boolean;
  isError: boolean;
  orders?: Order[];
  error?: string;
}

export const noOrders: OrdersState = { isLoading: false, isError: false };

export function request(state: OrdersState): OrdersState {
  if (state.isLoading) return state;
  return { isLoading: true, isError: false };
}

export function receive(state: OrdersState, orders: Order[]): OrdersState {
  if (!state.isLoading) return state;
  return { isLoading: false, isError: false, orders };
}

export function fail(state: OrdersState, error: string): OrdersState {
  if (!state.isLoading) return state;
  return { ...state, isError: true, error };
}

export function giveUp(state: OrdersState): OrdersState {
  if (!state.isLoading) return state;
  return { isLoading: false, isError: true, error: 'Timed out' };
}
