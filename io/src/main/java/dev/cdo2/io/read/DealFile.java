package dev.cdo2.io.read;

import dev.cdo2.market.Market;
import dev.cdo2.trade.Trade;
import java.util.List;

/** What a deal file holds, and what deserves a second look in it. */
public record DealFile(Trade trade, Market market, List<String> warnings) {}
