# `ninja counterpoint-pot` extracts the strings of POTFILES. A language joins by its line in LINGUAS.
catalogues = import('i18n').gettext(meson.project_name(), preset: 'glib')[0]
