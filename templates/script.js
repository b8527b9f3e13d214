{% include "query.js" %}
{% include "packed.js" %}
{% include "tables.js" %}
{% include "charts.js" %}
{% include "search.js" %}
