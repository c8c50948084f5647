"""Tells griffe the keywords behind `**reading`, which it would believe to take any lost one."""

import griffe


class Keywords(griffe.UnpackTypedDictExtension):
    def on_function(self, *, func, **others):
        super().on_function(func=func, **others)
        # To leave such a keyword out is to pass None, so one may move there from a signature.
        for parameter in func.parameters:
            if parameter.default == "...":
                parameter.default = "None"
