import { Button } from '../ui/Button';
import type { OrdersState } from './orders-state';

export function OrderList({ state, onRetry }: { state: OrdersState; onRetry: () => void }) {
  if (state.isLoading && !state.isError) return <p>Loading your orders…</p>;
  if (state.isError) {
    return (
      <p role="alert">
        {state.error!.trim()} <Button primary label="Try again" onClick={onRetry} />
      </p>
    );
  }
  if (!state.orders) return <Button label="Show my orders" onClick={onRetry} />;
  return (
    <ul>
      {state.orders.map((order) => (
        <li key={order.id}>{order.total.toFixed(2)}</li>
      ))}
    </ul>
  );
}
