import { useState } from 'react';
import { Button } from '../ui/Button';
import { toast } from '../ui/toast';

interface Address {
  id: number;
  street: string;
}

export function AddressBook({
  addresses,
  onDelete,
}: {
  addresses: Address[];
  onDelete: (id: number) => void;
}) {
  const [isConfirmOpen, setIsConfirmOpen] = useState(false);
  const [target, setTarget] = useState<Address | null>(null);

  function ask(address: Address) {
    setTarget(address);
    setIsConfirmOpen(true);
  }

  function close() {
    setIsConfirmOpen(false);
    setTarget(null);
  }

  function confirm(id: number) {
    onDelete(id);
    toast('Address deleted', true, false, false);
    close();
  }

  return (
    <section>
      {addresses.map((address) => (
        <Button key={address.id} label={`Delete ${address.street}`} onClick={() => ask(address)} />
      ))}
      {isConfirmOpen && target && (
        <dialog open>
          Delete {target.street}?
          <Button danger label="Delete" onClick={() => confirm(target.id)} />
          <Button quiet label="Keep" onClick={close} />
        </dialog>
      )}
    </section>
  );
}
