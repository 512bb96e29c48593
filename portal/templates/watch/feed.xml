<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
<id>{{ id }}</id>
<title>pdml: the watches of {{ account }}</title>
<subtitle>{{ release }}{% if has_more %} Only the latest {{ entries.len() }} are here. The portal has the rest.{% endif %}</subtitle>
<updated>{{ updated }}</updated>
<author><name>pdml</name></author>
<link rel="alternate" type="text/html" href="{{ origin }}/watches"/>
{% if let Some(path) = own_path %}<link rel="self" type="application/atom+xml" href="{{ origin }}{{ path }}"/>{% endif %}
{% for (urn, piece) in entries %}
<entry>
<id>{{ urn }}</id>
<title>{{ piece.story.text }}</title>
<updated>{{ piece.timestamp() }}</updated>
<link rel="alternate" type="text/html" href="{{ origin }}{{ piece.story.url }}"/>
<category term="{{ piece.story.kind() }}"/>
<rights>{{ piece.marking }}</rights>
<summary>{{ piece.marking }}. {{ piece.story.source() }}.{% if let Some(title) = piece.title %} From your watch on {{ title.number }}.{% endif %}</summary>
</entry>
{% endfor %}
</feed>
