// Components import this before their own stylesheet, so that their rules come later and win.
import './tokens.css';
import './base.css';
import './buttons.css';
