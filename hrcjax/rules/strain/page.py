from hrcjax.report.page import PageHooks
from hrcjax.rules.strain.report import CAVEAT

HOOKS = PageHooks("strain/page.html", {"strain": "Strain"}, lambda line, widths: {"caveat": CAVEAT})
