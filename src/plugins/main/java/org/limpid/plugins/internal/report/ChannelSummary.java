package org.limpid.plugins.internal.report;

import java.util.List;

/**
 * What a table of many files tells of one restored channel.
 *
 * @param channel counted from 1
 * @param prior empty, like the weight, if the command has none
 * @param iterations the most that a time point took
 */
public record ChannelSummary(
        int channel, String verdict, List<String> reasons, String prior, String weight, int iterations) {}
