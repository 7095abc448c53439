"""Prints a plan's GeoPackage as a QGIS atlas, by the recipe of docs/atlas.md, for A4.

Usage: atlas.py PLAN.gpkg BOOK.pdf
"""

import sys

from qgis.core import (
    QgsApplication,
    QgsLayoutExporter,
    QgsLayoutItemMap,
    QgsLayoutObject,
    QgsLayoutPoint,
    QgsLayoutRenderContext,
    QgsLayoutSize,
    QgsLineSymbol,
    QgsPrintLayout,
    QgsProject,
    QgsProperty,
    QgsVectorLayer,
)


def print_atlas(plan: str, book: str) -> None:
    project = QgsProject.instance()
    pages = QgsVectorLayer(f"{plan}|layername=squares", "squares")
    links = QgsVectorLayer(f"{plan}|layername=links", "links")
    links.renderer().setSymbol(QgsLineSymbol.createSimple({"color": "red", "width": "0.2"}))
    project.addMapLayers([pages, links])
    project.setCrs(pages.crs())

    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    atlas = layout.atlas()
    atlas.setCoverageLayer(pages)
    atlas.setHideCoverage(True)
    atlas.setPageNameExpression("id")
    atlas.setSortFeatures(True)
    atlas.setSortExpression("id")
    atlas.setEnabled(True)

    page = layout.pageCollection().page(0)
    page.setPageSize("A4")
    page.dataDefinedProperties().setProperty(
        QgsLayoutObject.PaperOrientation, QgsProperty.fromField("orientation")
    )

    sheet = QgsLayoutItemMap(layout)
    sheet.attemptMove(QgsLayoutPoint(10, 10))
    sheet.attemptResize(QgsLayoutSize(190, 277))
    sheet.setExtent(pages.extent())
    sheet.setAtlasDriven(True)
    sheet.setAtlasScalingMode(QgsLayoutItemMap.Fixed)
    layout.addLayoutItem(sheet)
    for key, expression in [
        (QgsLayoutObject.ItemWidth, "if(orientation = 'portrait', 190, 277)"),
        (QgsLayoutObject.ItemHeight, "if(orientation = 'portrait', 277, 190)"),
        (QgsLayoutObject.MapCrs, "map_crs"),
        (QgsLayoutObject.MapScale, "map_scale"),
    ]:
        sheet.dataDefinedProperties().setProperty(key, QgsProperty.fromExpression(expression))

    # The export dialog passes this on from the atlas, and a script has to.
    settings = QgsLayoutExporter.PdfExportSettings()
    settings.flags |= QgsLayoutRenderContext.FlagHideCoverageLayer
    status, error = QgsLayoutExporter.exportToPdf(atlas, book, settings)
    if status != QgsLayoutExporter.Success:
        sys.exit(f"QGIS could not print the atlas: {error}")


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    print_atlas(*sys.argv[1:])
    QgsProject.instance().clear()
    application.exitQgis()
