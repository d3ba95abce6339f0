from django.db.models import QuerySet
from django.http import Http404

from fleet import access
from fleet.models import Fleet, Role, User
from fleet.refreshing import up_to_date
from inspections.models.imports import Upload


def uploads(user: User, fleet: Fleet | None) -> QuerySet[Upload]:
    """A fleet's, or else the person's own that are yet to make one. Newest first."""
    found = fleet.uploads.all() if fleet else Upload.objects.filter(fleet=None, created_by=user)
    return found.select_related("created_by", "undone_by")


def get_upload(user: User, pk: int) -> Upload:
    """For the fleet's managers. Until it has a fleet, only for whoever sent it."""
    upload = Upload.objects.filter(pk=pk).first()
    if upload is None or (upload.fleet_id is None and upload.created_by_id != user.pk):
        raise Http404("Not found.")
    if upload.fleet_id:
        upload.fleet = up_to_date(access.get_fleet(user, upload.fleet_id, Role.MANAGER))
    return upload
