export interface Parcel {
  orderId: string;
  isPacked: boolean;
  isInTransit: boolean;
  isDelivered: boolean;
}

export function pack(orderId: string): Parcel {
  return { orderId, isPacked: true, isInTransit: false, isDelivered: false };
}

export function ship(parcel: Parcel): Parcel {
  if (!parcel.isPacked) return parcel;
  return { ...parcel, isPacked: false, isInTransit: true };
}

export function deliver(parcel: Parcel): Parcel {
  if (!parcel.isInTransit) return parcel;
  return { ...parcel, isInTransit: false, isDelivered: true };
}

export function whereIs(parcel: Parcel): string {
  if (parcel.isDelivered) return 'At your door';
  if (parcel.isInTransit) return 'On its way';
  return 'In the shop';
}
