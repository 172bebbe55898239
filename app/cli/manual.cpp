#include "app/cli/manual.hpp"

#include "core/support/version.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace npc::cli {
namespace {

std::string roff(const std::string& text) {
    std::string escaped = "\\&";
    for (const char c : text) {
        escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : std::string(1, c);
    }
    return escaped;
}

std::string manSection(const Command& command) {
    std::string text = roff(command.summary) + "\n";
    for (const Option& option : command.options) {
        text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(option.name),
                            roff(option.isPositional() ? "" : option.valueName), roff(option.help));
    }
    text += ".PP\nExamples:\n.nf\n.RS\n";
    for (const std::string& example : command.examples) {
        text += roff(example) + "\n";
    }
    return text + ".RE\n.fi\n";
}

std::string completionCase(const Command& command) {
    std::string flags = "--help";
    std::string choices;
    for (const Option& option : command.options) {
        flags += option.isPositional() ? "" : " " + option.key();
        choices += option.choices.empty() ? ""
                                          : fmt::format("        [[ $3 == {} ]] && words='{}'\n",
                                                        option.key(), fmt::join(option.choices, " "));
    }
    return fmt::format("        [[ $2 == -* ]] && words='{}'\n{}        ;;\n", flags, choices);
}

} // namespace

std::string manPage(const Command& program, const std::vector<Command>& commands) {
    std::string text = fmt::format(".TH {0} 1 \"\" \"NPC Studio {1}\"\n.SH NAME\n{0} \\- {2}\n.SH "
                                   "SYNOPSIS\n\\fB{0}\\fR {3}[OPTION...] INPUT...\n.SH DESCRIPTION\n{4}",
                                   program.name, programVersion(), roff(program.summary),
                                   commands.empty() ? "" : "COMMAND ", manSection(program));
    for (const Command& command : commands) {
        text += fmt::format(".SS {} {}\n{}", program.name, command.name, manSection(command));
    }
    return text +
           ".SH EXIT STATUS\n0 when done, 1 for a problem with the input or output, 2 for a wrong call.\n";
}

std::string bashCompletion(const Command& program, const std::vector<Command>& commands) {
    std::string cases;
    std::string names;
    for (const Command& command : commands) {
        cases += fmt::format("    {})\n{}", command.name, completionCase(command));
        names += command.name + " ";
    }
    cases += "    *)\n" + (commands.empty()
                               ? completionCase(program)
                               : fmt::format("        words='{}--help --version'\n        ;;\n", names));
    return fmt::format("_{0}() {{\n    local words=\n    case ${{COMP_WORDS[1]}} in\n{1}    esac\n    "
                       "mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}}\n"
                       "complete -o default -F _{0} {0}\n",
                       program.name, cases);
}

} // namespace npc::cli
