using FieldKit.Gateway.Hosting;
using FieldKit.Gateway.Mqtt;
using FieldKit.Gateway.Tests.Storage;
using FieldKit.Testing;

namespace FieldKit.Gateway.Tests.Hosting;

public sealed class InboxTests
{
    [Fact]
    public async Task SendersWaitInTurnAndNoneIsLeftWaitingAtAStop()
    {
        await using var store = StoreSamples.Open(new SimulatedDisk());
        using var inbox = new Inbox(store);
        Task Send(Receipt? receipt = null, bool sharesTurn = false) =>
            inbox.ReceiveAsync(new Delivery([], receipt) { SharesTurn = sharesTurn }).AsTask();

        var first = Send();
        while (first.IsCompleted)
        {
            first = Send();
        }

        var receipt = new ReceiptQueue(TimeProvider.System).Add(_ => { });
        var second = Send(receipt);
        Assert.True(Send(sharesTurn: true).IsCompleted);

        inbox.TakeDelivery();
        await first.WaitAsync(Wait.Patience);
        Assert.False(second.IsCompleted);

        inbox.Close();
        inbox.TakeDelivery();
        await second.WaitAsync(Wait.Patience);
        Assert.Equal(ReceiptState.Withheld, receipt.State);
    }
}
