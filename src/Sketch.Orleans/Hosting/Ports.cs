using System.Net;
using System.Net.Sockets;
using Orleans.Configuration;

namespace Sketch.Orleans.Hosting;

/// <summary>
/// Stops a silo from starting on a port that is taken. Orleans would share the port, mistake the silo that already listens there for its
/// own earlier incarnation, and declare that silo dead.
/// </summary>
internal sealed class Ports(IOptions<EndpointOptions> options) : IConfigurationValidator
{
    public static int Free(IPAddress address) => Probe(new(address, 0));

    public void ValidateConfiguration()
    {
        EndpointOptions endpoints = options.Value;
        Probe(endpoints.SiloListeningEndpoint ?? new(endpoints.AdvertisedIPAddress, endpoints.SiloPort));
        Probe(endpoints.GatewayListeningEndpoint ?? new(endpoints.AdvertisedIPAddress, endpoints.GatewayPort));
    }

    private static int Probe(IPEndPoint endpoint)
    {
        try
        {
            using var probe = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            probe.Bind(endpoint);
            return ((IPEndPoint)probe.LocalEndPoint!).Port;
        }
        catch (SocketException error)
        {
            throw new IOException(
                $"The silo can't listen on {endpoint}: {error.Message}. Give it ports of its own, on an address of this machine.", error);
        }
    }
}
