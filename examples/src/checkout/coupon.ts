export interface CouponResult {
  ok: boolean;
  discount?: number;
  error?: string;
}

const COUPONS = new Map([['WELCOME', 0.1]]);

export function checkCoupon(code: string): CouponResult {
  const discount = COUPONS.get(code.toUpperCase());
  if (discount === undefined) return { ok: false, error: `No such coupon: ${code}` };
  return { ok: true, discount };
}

export function priceAfter(code: string, price: number): number {
  const result = checkCoupon(code);
  if (!result.ok) throw new Error(result.error);
  return price * (1 - result.discount!);
}
