import { useState, type ComponentProps, type JSX, type MouseEvent } from 'react';

/** A click on a button leaves the keyboard with the screen. */
const keepFocus = (event: MouseEvent): void => event.preventDefault();

export function ToolButton(props: ComponentProps<'button'>): JSX.Element {
  return <button type="button" onMouseDown={keepFocus} {...props} />;
}

/** For what cannot be undone: the first click shows `warning`, and the second acts. */
export function ConfirmButton({
  label,
  warning,
  onConfirm,
}: {
  label: string;
  warning: string;
  onConfirm(): void;
}): JSX.Element {
  const [armed, setArmed] = useState(false);
  const disarm = (): void => setArmed(false);
  const click = (): void => {
    if (armed) onConfirm();
    setArmed(!armed);
  };
  return (
    <ToolButton className={armed ? 'danger' : undefined} onClick={click} onMouseLeave={disarm} onBlur={disarm}>
      {armed ? warning : label}
    </ToolButton>
  );
}
