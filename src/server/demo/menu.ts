// The logon screen and the main menu.

import { findModel } from '../../protocol/datastream/model.ts';
import { chartPage } from './chart.ts';
import { dashboard } from './dashboard.ts';
import { filesPage } from './files/filesPage.ts';
import { listPage } from './list.ts';
import { orderPage } from './order.ts';
import { framedPanel, Styles, type Message, type Page, type AppSession } from './page.ts';
import { stockReport } from './report.ts';

const BANNER = ['┌───  ┌──┐  ─┬─  ┌───  ┌───', '└──┐  ├──┘   │   │     ├── ', '───┘  │     ─┴─  └───  └───'];

export function logonPage(session: AppSession, user = '', message?: Message): Page {
  const left = Math.trunc(session.size.columns / 2) - 14;
  return {
    draw() {
      const panel = framedPanel(session, 'Logon', 'Enter=Log on   PF3=Disconnect', message);
      BANNER.forEach((line, at) => panel.centered(6 + at, line, Styles.accent));
      return panel
        .centered(10, 'Welcome to the demo host', Styles.heading)
        .text(13, left, 'User ID  . . . .')
        .input('user', 13, left + 18, { length: 8, value: user, invalid: message?.field === 'user' })
        .text(15, left, 'Password . . . .')
        .input('password', 15, left + 18, { length: 12, hidden: true, invalid: message?.field === 'password' })
        .centered(18, 'Any user ID and password will do.', Styles.hint);
    },
    answer({ key, values }) {
      if (key === 'PF3') return 'disconnect';
      if (key !== 'Enter') return undefined;
      if (!values.user) return logonPage(session, '', { field: 'user', text: 'Type a user ID.' });
      if (!values.password) return logonPage(session, values.user, { field: 'password', text: 'Type a password.' });
      session.user = values.user.slice(0, 8).replace(/[a-z]/g, (letter) => letter.toUpperCase());
      return menuPage(session);
    },
  };
}

function printReport(session: AppSession): Page {
  const printer = session.printer.name;
  const outcome = session.printer.submit(stockReport(session));
  const texts = {
    printed: `The report has gone to printer ${printer}.`,
    waiting: `The report waits for printer ${printer}. Start that printer to get it.`,
    full: `Too many reports wait for printer ${printer}. Start that printer.`,
  };
  return menuPage(session, { text: texts[outcome], isSuccess: outcome !== 'full' });
}

const CHOICES = [
  ['1', 'New order', 'A form that checks what you type', orderPage],
  ['2', 'Stock list', 'Page through it with PF7 and PF8', listPage],
  ['3', 'Display chart', 'Colours, highlighting and characters', chartPage],
  ['4', 'Stock report', 'Three pages for your printer', printReport],
  ['5', 'Files', 'Upload and download with IND$FILE', filesPage],
  ['6', 'Line mode', 'Ask about the stock as on a teletype', () => 'nvt' as const],
] as const;

const DASHBOARD = [
  '7',
  'Dashboard',
  'Partitions and symbols, for a 3290',
  (session: AppSession) => dashboard(session, (message) => menuPage(session, message)),
] as const;
const SIZE_OF_3290 = findModel('3290').size;

export function menuPage(session: AppSession, message?: Message): Page {
  const isLarge = session.size.rows === SIZE_OF_3290.rows && session.size.columns === SIZE_OF_3290.columns;
  const choices = isLarge ? [...CHOICES, DASHBOARD] : CHOICES;
  return {
    draw() {
      const panel = framedPanel(session, 'Main menu', 'Enter=Select   PF3=Log off', message)
        .text(4, 3, `Hello, ${session.user}. What would you like to do?`, Styles.heading)
        .text(16, 3, 'Option ===>')
        .input('option', 16, 15, { length: 2, invalid: message?.field === 'option' });
      choices.forEach(([option, name, hint], at) => {
        const row = 7 + at;
        panel.text(row, 7, option, Styles.accent).text(row, 11, name).text(row, 30, hint, Styles.hint);
      });
      return panel;
    },
    answer({ key, values }) {
      if (key === 'PF3') {
        session.user = '';
        return logonPage(session, '', { text: 'You are logged off.', isSuccess: true });
      }
      if (key !== 'Enter') return undefined;
      const open = choices.find(([option]) => option === values.option)?.[3];
      return (
        open?.(session, menuPage(session)) ??
        menuPage(session, { field: 'option', text: `Choose an option from 1 to ${choices.length}.` })
      );
    },
  };
}
