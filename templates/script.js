{% include "query.js" %}
{% include "tables.js" %}
{% include "charts.js" %}
{% include "search.js" %}
