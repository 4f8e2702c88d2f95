import type { Payment } from './payment';

export function receiptLine(payment: Payment): string {
  if (payment.status === 'paid') {
    if (payment.receiptId === undefined) throw new Error('A paid payment has a receipt');
    return `Receipt ${payment.receiptId.toUpperCase()}`;
  }
  if (payment.status === 'declined') return `Declined: ${payment.declineReason!.toLowerCase()}`;
  return `${payment.amount.toFixed(2)} to pay`;
}
