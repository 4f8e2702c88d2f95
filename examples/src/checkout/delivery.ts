export interface Delivery {
  method: 'courier' | 'pickup' | 'email';
  /** Only set when method is 'courier'. */
  address?: string;
  /** Only set when method is 'pickup'. */
  storeId?: number;
}

export function deliveryLabel(delivery: Delivery): string {
  switch (delivery.method) {
    case 'courier':
      return `To ${delivery.address!.trim()}`;
    case 'pickup':
      return `At store ${delivery.storeId!.toFixed(0)}`;
    case 'email':
      return 'By email';
  }
}
