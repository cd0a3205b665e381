package org.flashoracle.spec;

import java.util.List;

/**
 * A broken rule.
 *
 * @param rule its id in {@code rules.md}, such as RENAME-3
 * @param message one sentence on what went wrong
 * @param allowed each outcome that would have been legal, in words
 * @param found the outcome that was seen, in the same terms
 */
public record Violation(String rule, String message, List<String> allowed, String found) {}
