using Microsoft.Extensions.Hosting;

namespace Sketch.Orleans.Tests;

/// <summary>It mostly waits, so it has a collection of its own and runs beside other tests.</summary>
[Collection(nameof(NewAddressTests))]
public class NewAddressTests
{
    [RedisFact]
    public async Task A_silo_on_a_new_address_does_not_wait_out_the_default_heartbeats_of_those_that_were_killed()
    {
        using var redis = new RedisServer();
        int[] ports = TestHosts.FreePorts(2);
        using (ExampleProcess killed = new("silo", "--redis", redis.Endpoint, "--port", $"{ports[0]}", "--gateway-port", $"{ports[1]}"))
        {
            await killed.PrintsAsync("Silo ready");
        }

        // Orleans would take the dead silo for alive for 90 seconds.
        using IHost silo = TestHosts.Build(TestHosts.Silo(redis));
        await silo.StartAsync().WaitAsync(TimeSpan.FromSeconds(85));
        (await Enumerable.Range(0, 3).PublishTo(silo.Cluster(), "keys").Count().Soon()).Items.Should().Be(3);
        await silo.StopAsync();
    }
}
