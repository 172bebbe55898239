#include "ui/report/viewer_files.hpp"

#include "ui/support/theme.hpp"

#include <QDir>

namespace npc::ui {

std::map<std::string, std::string> viewerFiles() {
    // The first use of a resource loads them all, so it comes before the listing.
    std::map<std::string, std::string> files{{"index.html", resource("viewer/index.html").toStdString()}};
    for (const QString& name : QDir(":/viewer").entryList({"*.js", "*.css", "*.txt"})) {
        const std::string content = resource("viewer/" + name).toStdString();
        // Leaflet's source maps are not published.
        const std::size_t map = content.rfind("# sourceMappingURL=");
        files["viewer/" + name.toStdString()] = content.substr(0, map == std::string::npos ? map : map - 2);
    }
    return files;
}

} // namespace npc::ui
