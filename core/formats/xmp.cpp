#include "core/formats/xmp.hpp"

#include "core/formats/gdal_access.hpp"

#include <pugixml.hpp>

#include <algorithm>
#include <array>
#include <sstream>

namespace npc {
namespace {

struct XmpNamespace {
    const char* prefix;
    const char* uri;
};
constexpr XmpNamespace dublinCore{"dc", "http://purl.org/dc/elements/1.1/"};
constexpr XmpNamespace xmpBasic{"xmp", "http://ns.adobe.com/xap/1.0/"};
constexpr XmpNamespace xmpRights{"xmpRights", "http://ns.adobe.com/xap/1.0/rights/"};
constexpr XmpNamespace ownNamespace{"npc", "urn:npc-studio:xmp:1.0/"};

struct XmpProperty {
    const char* key;
    XmpNamespace space;
    const char* name;
    const char* container = nullptr;
};
/// A key is written as the first of its properties, and read from all.
constexpr std::array<XmpProperty, 8> xmpProperties{{{tag::creator, dublinCore, "creator", "rdf:Seq"},
                                                    {tag::rights, dublinCore, "rights", "rdf:Alt"},
                                                    {tag::rights, xmpRights, "UsageTerms"},
                                                    {tag::rights, xmpRights, "WebStatement"},
                                                    {tag::identifier, dublinCore, "identifier"},
                                                    {tag::identifier, xmpBasic, "Identifier"},
                                                    {tag::description, dublinCore, "description", "rdf:Alt"},
                                                    {tag::software, xmpBasic, "CreatorTool"}}};

/// XML cannot hold control characters, even escaped.
std::string asXmlText(const std::string& text) {
    std::string clean = asUtf8(text.c_str());
    std::ranges::replace_if(clean, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\t'; }, ' ');
    return clean;
}

/// Of the property that is called `name` at `node`, whatever prefix the writer chose. Empty for any other.
std::string keyOfProperty(pugi::xml_node node, const std::string& name) {
    const std::size_t colon = name.find(':');
    const std::string declaration = "xmlns:" + name.substr(0, colon);
    while (!node.empty() && node.attribute(declaration.c_str()).empty()) {
        node = node.parent();
    }
    const std::string_view uri = node.attribute(declaration.c_str()).value();
    const std::string local = name.substr(colon + 1);
    const auto* const known = std::ranges::find_if(
        xmpProperties, [&](const XmpProperty& one) { return uri == one.space.uri && local == one.name; });
    return known != xmpProperties.end() ? known->key : uri == ownNamespace.uri ? local : "";
}

bool hasLocalName(pugi::xml_node node, std::string_view local) {
    const std::string_view name = node.name();
    return name.substr(name.find(':') + 1) == local;
}

} // namespace

std::string xmpPacketOf(const ImageMetadata& metadata) {
    pugi::xml_document document;
    pugi::xml_node meta = document.append_child("x:xmpmeta");
    meta.append_attribute("xmlns:x") = "adobe:ns:meta/";
    pugi::xml_node rdf = meta.append_child("rdf:RDF");
    rdf.append_attribute("xmlns:rdf") = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    pugi::xml_node subject = rdf.append_child("rdf:Description");
    subject.append_attribute("rdf:about") = "";
    for (const XmpNamespace& space : {dublinCore, xmpBasic, ownNamespace}) {
        subject.append_attribute((std::string("xmlns:") + space.prefix).c_str()) = space.uri;
    }
    for (const auto& [key, text] : metadata) {
        const auto* const known = std::ranges::find(xmpProperties, key, &XmpProperty::key);
        const XmpProperty property =
            known != xmpProperties.end() ? *known : XmpProperty{"", ownNamespace, key.c_str()};
        pugi::xml_node node =
            subject.append_child((property.space.prefix + (':' + std::string(property.name))).c_str());
        if (property.container != nullptr) {
            node = node.append_child(property.container).append_child("rdf:li");
            if (hasLocalName(node.parent(), "Alt")) {
                node.append_attribute("xml:lang") = "x-default";
            }
        }
        node.text() = asXmlText(text).c_str();
    }
    std::ostringstream packet;
    packet << "<?xpacket begin=\"\xef\xbb\xbf\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n";
    document.save(packet, " ", pugi::format_indent | pugi::format_no_declaration);
    packet << "<?xpacket end=\"r\"?>";
    return packet.str();
}

ImageMetadata metadataInXmp(std::string_view packet) {
    pugi::xml_document document;
    document.load_buffer(packet.data(), packet.size());
    ImageMetadata metadata;
    const auto add = [&](const std::string& key, const char* value) {
        if (const std::string text(trimmed(asUtf8(value))); !key.empty() && !text.empty()) {
            std::string& all = metadata[key];
            all += all.find(text) != std::string::npos ? "" : all.empty() ? text : "; " + text;
        }
    };
    for (const pugi::xml_node subject :
         document.find_node([](auto node) { return hasLocalName(node, "RDF"); })) {
        for (const pugi::xml_attribute attribute : subject.attributes()) {
            add(keyOfProperty(subject, attribute.name()), attribute.value());
        }
        for (const pugi::xml_node property : subject) {
            const std::string key = keyOfProperty(property, property.name());
            add(key, property.text().get());
            for (const pugi::xml_node item : property.first_child()) {
                // The others are the same in other languages.
                if (item == item.parent().first_child() || !hasLocalName(item.parent(), "Alt")) {
                    add(key, item.text().get());
                }
            }
        }
    }
    return metadata;
}

} // namespace npc
