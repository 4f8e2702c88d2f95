interface ButtonProps {
  label: string;
  primary?: boolean;
  danger?: boolean;
  quiet?: boolean;
  onClick: () => void;
}

export function Button({ label, primary, danger, quiet, onClick }: ButtonProps) {
  const look = primary ? 'primary' : danger ? 'danger' : quiet ? 'quiet' : 'plain';
  return (
    <button className={look} onClick={onClick}>
      {label}
    </button>
  );
}
