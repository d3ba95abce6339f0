"""Uploading past months."""

from typing import Any

from django import forms

from fleet.forms.base import Form


class UploadForm(Form):
    file = forms.FileField(
        label="CSV file",
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,text/csv"}),
        error_messages={"required": "Choose a file."},
    )
    date_order = forms.ChoiceField(
        label="Dates such as 01/02/2024 are",
        required=False,
        choices=[("", "Work it out from the file"), ("dmy", "Day first"), ("mdy", "Month first")],
    )

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.asks_date_order = bool(self["date_order"].value())
