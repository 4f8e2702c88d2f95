export interface Order {
  id: string;
  total: number;
}

export interface Product {
  sku: string;
  title: string;
}

export interface User {
  name: string;
}

async function get<T>(path: string): Promise<T> {
  const response = await fetch(`/api/${path}`);
  if (!response.ok) throw new Error(response.statusText);
  return response.json();
}

export const fetchOrders = () => get<Order[]>('orders');
export const searchProducts = (query: string) => get<Product[]>(`search?q=${encodeURIComponent(query)}`);

export async function postReview(sku: string, stars: number): Promise<void> {
  const response = await fetch(`/api/reviews/${sku}`, { method: 'POST', body: String(stars) });
  if (!response.ok) throw new Error(response.statusText);
}

export async function uploadAvatar(file: File): Promise<string> {
  const response = await fetch('/api/avatar', { method: 'PUT', body: file });
  return response.text();
}
