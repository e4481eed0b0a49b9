import { Terminal, type Session } from 'dft3270/react';
import { useState, type JSX } from 'react';

export function Warehouse({ user }: { user: string }): JSX.Element {
  const [message, setMessage] = useState('');
  return (
    <main>
      <Terminal
        gateway="http://127.0.0.1:8327"
        host="demo"
        toolbar={false}
        style={{ width: 800 }}
        onSession={(session: Session) => session.fill('User ID', user)}
        onStatus={(status) => setMessage(status.message)}
      />
      <p>The terminal says: {message}</p>
    </main>
  );
}
