import { useState } from 'react';
import { searchProducts, type Product } from '../api';

export function useSearch() {
  const [isSearching, setIsSearching] = useState(false);
  const [products, setProducts] = useState<Product[] | null>(null);
  const [error, setError] = useState<Error | null>(null);

  async function search(query: string) {
    setIsSearching(true);
    setProducts(null);
    setError(null);
    try {
      const found = await searchProducts(query);
      setProducts(found);
      setIsSearching(false);
    } catch (cause) {
      setError(new Error('The search failed', { cause }));
    }
  }

  return { isSearching, products, error, search };
}
