import '@vscode/codicons/dist/codicon.css';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { App } from './components/App';
import './styles/base.css';
import './styles/code.css';
import './styles/layout.css';
import './styles/pictures.css';
import './styles/table.css';

const container = document.getElementById('app');
if (container) createRoot(container).render(createElement(App));
