import './templates.css';
import './histogram.css';
import './viewer.css';
import './report.css';
import './revision.css';
